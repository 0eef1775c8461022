"""`Screening` on ordered tables, whose rows and columns are shuffled. Every run starts cold."""

import numpy as np

import mnocontract as mc

from .solver import megabytes, seconds


def tables(types, options):
    rng = np.random.default_rng(0)
    value, quantity = rng.uniform(1, 9, types), rng.permutation(np.linspace(0, 10, options))
    return np.outer(value, quantity), -(quantity**2) / 2, rng.uniform(0.2, 1, types)


def measure():
    small, large = tables(12, 40), tables(1000, 1000)
    times = [seconds(lambda m=m: mc.Screening(*small).solve(m)) for m in ("milp", "auto")]
    yield "12 types × 40 options: milp / auto", times[0] / times[1], ">=", 20
    ours, bare = lambda: mc.Screening(*large).solve(), lambda: mc.dqa(large[0])
    assert ours().proved
    yield "1,000 × 1,000: solve / dqa", seconds(ours) / seconds(bare), "<=", 20
    yield "1,000 × 1,000: memory of solve / dqa", megabytes(ours) / megabytes(bare), "<=", 10
