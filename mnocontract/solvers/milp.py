"""Problem 1 as a mixed-integer program on the raw IC and IR constraints. It assumes no lemma."""

from typing import Any

import numpy as np
from scipy import sparse

from .._inputs import Floats, Indices
from .tables import RARE, Menu, Rules, Tables, highest_fees, not_proved, priced
from .worker import maximise

MAX_TYPES = 40
MAX_CELLS = 10_000  # types × columns
TIME_LIMIT = 60.0  # seconds
SIZE = 100.0  # money is rescaled so that a typical sum is this large, whatever the currency


def mixed_integer(tables: Tables, rules: Rules) -> Menu:
    """The optimal menu. An answer that is not proved optimal is never returned."""
    (n, m), money = tables.worth.shape, SIZE / tables.scale
    program = _constraints(
        tables.worth * money,
        rules._replace(min_fee=rules.min_fee * money, min_revenue=rules.min_revenue * money),
        tables.shares,
    )
    created = (tables.worth + tables.margin) * money - 1e-10 * SIZE * np.arange(m)  # ties go left
    shares, x, u = tables.shares, slice(n * m), slice(n * m, n * m + n)
    gain, least, most = np.zeros((3, program["whole"].size))
    most[:], most[u] = 1, np.inf
    while True:  # rare types get a round of their own, in which the others keep what they have
        weight = 1e3 * shares / shares.max()
        gain[x], gain[u] = (weight[:, None] * created).ravel(), -weight  # surplus less payoff
        outcome, answer, _ = maximise(TIME_LIMIT, gain=gain, bounds=(least, most), **program)
        if outcome != "optimal":
            raise not_proved(outcome)
        takes, settled = answer[x].reshape(n, m).round(), shares >= RARE * shares.max()
        shares = np.where(settled, 0, shares)
        if not shares.any():
            wanted = np.where(takes.any(axis=1), takes.argmax(axis=1), -1)
            if rules.min_revenue == -np.inf or wanted.max() < 0:
                return priced(tables, rules, wanted)
            columns = np.unique(wanted[wanted >= 0])
            choice = np.where(wanted >= 0, columns.searchsorted(wanted), -1)
            return Menu(columns, highest_fees(tables.worth[:, columns], choice), choice, 0.0)
        for bound in least, most:
            bound[x].reshape(n, m)[settled] = takes[settled]
        most[u][settled] = answer[u][settled].clip(0) + 1e-6


def _constraints(worth: Floats, rules: Rules, shares: Floats) -> dict[str, Any]:
    """On x[i, q] = 1 if type i takes cap q, each payoff u[i], and y[q] = 1 if q is on offer.

    Type j's fee is its worth of its own cap less u[j]. A type with no cap has u = 0. IR is u ≥ 0.
    """
    n, m = worth.shape
    eye = sparse.eye_array(n, format="csr")

    def by_type(table: Floats, owner: Indices) -> sparse.csr_array:
        """Row k adds up table[k, q]·x[owner[k], q] over the caps q."""
        columns = (owner[:, None] * m + np.arange(m)).ravel()
        rows = np.repeat(np.arange(owner.size), m)
        return sparse.csr_array((table.ravel(), (rows, columns)), shape=(owner.size, n * m))

    i, j = np.nonzero(~np.eye(n, dtype=bool))
    everyone = np.arange(n)
    lowest_fee = max(rules.min_fee, worth.min())  # below the second, every fee could rise
    # Each line has its terms in x, in u and in y, then the bounds on their sum.
    lines = [
        ([by_type(np.ones((n, m)), everyone), None, None], 0 if rules.exclusion else 1, 1),
        ([by_type(worth[j] - worth[i], j), eye[i] - eye[j], None], 0, np.inf),  # IC
        ([by_type(worth - lowest_fee, everyone), -eye, None], 0, np.inf),
    ]
    if rules.min_revenue > -np.inf:
        revenue = sparse.csr_array((shares[:, None] * worth).reshape(1, -1))
        lines.append(([revenue, sparse.csr_array(-shares[None]), None], rules.min_revenue, np.inf))
    if rules.max_plans is not None:
        on_offer = sparse.vstack([sparse.eye_array(m)] * n)
        lines.append(([-sparse.eye_array(n * m), None, on_offer], 0, np.inf))
        lines.append(([None, None, sparse.csr_array(np.ones((1, m)))], 0, rules.max_plans))
    terms, low, high = zip(*lines, strict=True)
    heights = [next(each for each in line if each is not None).shape[0] for line in terms]
    rows = sparse.block_array(terms, format="csc")
    return {
        "rows": (rows.indptr, rows.indices, rows.data),
        "low": np.repeat(low, heights),
        "high": np.repeat(high, heights),
        "whole": ~np.isin(np.arange(rows.shape[1]), n * m + everyone),
        "mip_rel_gap": 0.0,
        "mip_feasibility_tolerance": 1e-7,  # at 1e-9, HiGHS cuts off true optima
    }
