"""The options at full resolution, against reference values and the mixed-integer program."""

import itertools

import numpy as np
import pytest

import mnocontract as mc

from ..support.markets import random_market, synthetic_class
from ..support.oracles import assert_obeys, brute_force

OPTIONS = [
    {"max_plans": 2},
    {"max_plans": 3},
    {"max_plans": 4},
    {"allow_exclusion": True},
    {"min_fee": 0},
]
# From a separate prototype: a dynamic program, and a mixed-integer program on ever finer caps.
REFERENCE = {
    (0, 0.01): [9.493757, 9.639740, 9.667157, 15.853061, 9.248497],
    (1, 0.01): [10.272026, 10.360427, 10.379069, 16.633766, 9.956091],
    (1, 0.001): [10.272029, 10.360428, 10.379073, 16.633771, 9.965246],
}


@pytest.mark.parametrize("market", REFERENCE)
def test_reference_values(market):
    profits = [mc.solve(mc.paper_market(*market), **options).profit for options in OPTIONS]
    assert profits == pytest.approx(REFERENCE[market], abs=1e-6)


@pytest.mark.parametrize("mechanism", range(3))
@pytest.mark.parametrize("groups", range(2, 6))
def test_every_mix_on_the_papers_markets(groups, mechanism):
    market, profit = mc.paper_market(mechanism, groups=groups), np.zeros((2, 2, 2))
    for a, b, c in np.ndindex(2, 2, 2):
        options = {"allow_exclusion": not a, "max_plans": [None, 3][b], "min_fee": [None, 5][c]}
        contract = mc.solve(market, **options)
        assert_obeys(contract, **options)
        profit[a, b, c] = contract.profit
    assert all((np.diff(profit, axis=axis) < 1e-6).all() for axis in range(3))  # no rule pays


@pytest.mark.parametrize("seed", range(36))
def test_against_the_mixed_integer_program(seed):
    if seed % 3:
        market = random_market(seed, ["grid", "scattered"][seed % 3 - 1], most=9, points=14)
    else:  # a survey's types, with empty cells
        people = synthetic_class(seed, 12, 21, own_demand=False)
        market = people.replace(types=mc.UserTypes.from_survey(people.types.to_frame(), 3))
    rng, worth = np.random.default_rng(seed), market.virtual_payoff(market.grid[-1])
    exclusion = bool(seed % 2)
    options = {
        "allow_exclusion": exclusion,
        "max_plans": [None, 2, 3][rng.integers(3)],
        "min_fee": [None, rng.random() * (worth.mean() if exclusion else worth.min())][
            seed % 4 > 1
        ],
    }
    contract = mc.solve(market, **options)
    assert_obeys(contract, **options)
    assert contract.profit == pytest.approx(mc.solve(market, "milp", **options).profit, abs=2e-6)


def test_markets_whose_linear_programs_were_badly_scaled():
    types = mc.UserTypes([15, 31, 43], [1, 1, 1], [6, 2, 4])
    market = mc.Market(mc.Demand([4, 2, 4, 2, 2, 2]), types, capacity_cost=4)
    assert mc.solve(market, allow_exclusion=True).profit == pytest.approx(21.1875)
    types = mc.UserTypes.grid(np.linspace(10, 100, 8), np.linspace(0.4, 0.95, 8))
    market = mc.paper_market(1, unit=0.01).replace(types=types, overage_fee=100)
    best = mc.solve(market, allow_exclusion=True)
    assert_obeys(best, allow_exclusion=True)
    assert best.profit >= mc.solve(market, "search", allow_exclusion=True, restarts=2).profit


def test_tiny_markets_with_whole_numbers():
    rng = np.random.default_rng(0)
    for _ in range(200):
        types = mc.UserTypes(rng.integers(5, 70, 3), [1, 1, 1], rng.integers(1, 7, 3))
        market = mc.Market(mc.Demand(rng.integers(1, 5, 6)), types, capacity_cost=rng.integers(8))
        best, _ = brute_force(market, allow_exclusion=True)
        assert mc.solve(market, allow_exclusion=True).profit == pytest.approx(best, abs=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_dqa_counts_plans_on_any_table(seed):
    rng = np.random.default_rng(seed)
    gains, limit = rng.integers(-5, 6, rng.integers(1, 7, 2)), int(rng.integers(1, 4))
    rows, found = np.arange(len(gains)), mc.dqa(gains, max_plans=limit)
    lists = itertools.combinations_with_replacement(range(gains.shape[1]), rows.size)
    best = max(gains[rows, caps].sum() for caps in lists if len(set(caps)) <= limit)
    assert found.value == gains[rows, found.caps].sum() == best
    assert len(set(found.caps)) <= limit and (np.diff(found.caps) >= 0).all()


@pytest.mark.parametrize("rare", [1e-5, 1e-9, 1e-13])
@pytest.mark.parametrize(
    ("method", "options"),
    [("milp", {}), ("auto", {"allow_exclusion": True}), ("milp", {"allow_exclusion": True})],
)
def test_rare_types_get_their_right_caps(rare, method, options):
    demand = mc.Demand.lognormal(unit=0.1)
    for theta, beta, weight in (
        ([20, 60], [0.5, 0.9], [1, rare]),
        ([20, 60, 45, 70], [0.5, 0.9, 0.9, 0.95], [1, rare, 5 * rare, rare]),
    ):
        market = mc.Market(demand, mc.UserTypes(theta, beta, weight))
        wanted = mc.solve(market, "ironing").caps
        assert mc.solve(market, method, **options).caps.tolist() == wanted.tolist()


@pytest.mark.parametrize("rate", [1e-6, 1e6])
def test_the_currency_does_not_matter_to_the_options(rate):
    market = mc.paper_market(unit=0.05)
    types = market.types
    types = mc.UserTypes(types.valuation * rate, types.substitutability, types.weight)
    other = mc.Market(market.demand, types, 1, 30 * rate, 5 * rate, 0.9 * rate)
    for exclusion, floor in (False, 3), (True, 34):
        options = {"allow_exclusion": exclusion, "max_plans": 3}
        profit = mc.solve(market, min_fee=floor, **options).profit
        assert mc.solve(other, min_fee=floor * rate, **options).profit == pytest.approx(
            rate * profit
        )
