"""Slow, plain answers to test against. They use the package's objects only to read the inputs."""

import itertools

import numpy as np
from scipy.optimize import linprog


def dense_law(pmf, cap, mechanism):
    """The balance's long-run law from a zero start, by powers of the transition matrix."""
    move = np.zeros((cap + 1, cap + 1))
    demand = np.arange(len(pmf))
    for tau in range(cap + 1):
        after = [0 * demand, cap - demand, cap + tau - demand][mechanism].clip(0, cap)
        np.add.at(move[tau], after, pmf)
    move = (move + np.eye(cap + 1)) / 2  # the same law, and never periodic
    for _ in range(40):
        before, move = move, move @ move
        move[move < 1e-100] = 0  # subnormal numbers are slow
        move /= move.sum(axis=1, keepdims=True)
        if abs(move - before).max() < 1e-15:
            break
    return move[0]


def dense_overage(pmf, cap, mechanism):
    """Equation (3), term by term."""
    excess = np.arange(len(pmf)) - cap - np.arange(cap + 1)[:, None]
    return dense_law(pmf, cap, mechanism) @ excess.clip(0) @ pmf


def tables(market):
    """L[i, q], and the operator's margin before the fee, from equations (2) to (10)."""
    n, caps = len(market.types), market.grid
    demands = market.demand if isinstance(market.demand, tuple) else [market.demand] * n
    curves = {
        d: [d.unit * dense_overage(d.pmf, q, market.mechanism) for q in range(caps.size)]
        for d in set(demands)
    }
    overage = np.array([curves[d] for d in demands])
    mean = np.array([[d.unit * d.pmf @ np.arange(d.pmf.size)] for d in demands])
    theta, beta = market.types.valuation[:, None], market.types.substitutability[:, None]
    used, paid = mean - beta * overage, market.overage_fee * (1 - beta) * overage
    cost = market.capacity_cost
    capacity = cost(caps) if callable(cost) else cost * caps
    return theta * used - paid, paid - market.operating_cost * used - capacity


def lp_fees(worth, weight):
    """The best fees under IC and IR, or None. Type i values j's cap at worth[i, j]."""
    n = len(weight)
    rows = [np.eye(n)[i] - np.eye(n)[j] for i in range(n) for j in range(n)]
    limits = [worth[i, i] - worth[i, j] for i in range(n) for j in range(n)]
    result = linprog(-weight, rows, limits, bounds=[(None, worth[i, i]) for i in range(n)])
    return result.x if result.status == 0 else None


def brute_force(market, allow_exclusion=False, max_plans=None, min_fee=None):
    """The best profit over all assignments of caps, and those that earn it (−1 declines)."""
    return every_assignment(
        *tables(market), market.types.weight, allow_exclusion, max_plans, min_fee
    )


def every_assignment(
    worth, margin, weight, allow_exclusion=False, max_plans=None, min_fee=None, budget=None
):
    """The highest fees of an assignment are shortest paths, found for all by Floyd–Warshall."""
    n, m = worth.shape
    picks = np.array(list(itertools.product(range(-allow_exclusion, m), repeat=n)))
    served, users = picks >= 0, np.arange(n)
    # Node 0 is the outside option. limit[k, a, b] bounds fee a less fee b in assignment k.
    value = np.zeros((len(picks), n + 1, n + 1))
    value[:, 1:, 1:] = worth[users[None, :, None], picks[:, None, :]] * served[:, None, :]
    limit = value.diagonal(axis1=1, axis2=2)[:, :, None] - value
    limit[:, 0, 1:] = np.where(served, np.inf if min_fee is None else -min_fee, 0)
    for via in range(n + 1):
        limit = np.minimum(limit, limit[:, :, [via]] + limit[:, [via], :])
    feasible = limit.diagonal(axis1=1, axis2=2).min(axis=1) > -1e-10
    if max_plans is not None:
        feasible &= np.array([len(set(row) - {-1}) <= max_plans for row in picks.tolist()])
    if budget is not None:
        feasible &= -(limit[:, 1:, 0] * served) @ weight <= budget + 1e-10
    profit = ((limit[:, 1:, 0] + margin[users, picks]) * served) @ weight
    profit = np.where(feasible, profit, -np.inf)
    return profit.max(), picks[profit >= profit.max() - 1e-9]


def best_rising_sum(gains):
    """Problem 3 by listing every non-decreasing choice of columns."""
    rows, columns = np.shape(gains)
    choices = itertools.combinations_with_replacement(range(columns), rows)
    return max(sum(gains[i][q] for i, q in enumerate(choice)) for choice in choices)


def assert_obeys(contract, allow_exclusion=False, max_plans=None, min_fee=None):
    """Every IC and IR constraint, from the market's tables, and the options."""
    market, served = contract.market, contract.served
    caps, fees = contract.plans.T
    others = market.payoff(caps, fees).max(axis=1, initial=0) if caps.size else 0
    assert (contract.payoffs >= others - 1e-6).all()
    assert allow_exclusion or served.all()
    assert caps.size <= (max_plans or np.inf)
    assert min_fee is None or (fees >= min_fee).all()
