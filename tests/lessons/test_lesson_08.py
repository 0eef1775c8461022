"""What lesson 8 says must be what the model and its explorers do."""

import re

import numpy as np
import pytest

import mnocontract as mc

from ..support.lessons import build, readout, variables

EDITS = [
    "market = market.replace(overage_fee=60, operating_cost=15, capacity_cost=4)",
    "market = market.replace(overage_fee=10, operating_cost=0)",
]


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("who_is_served", {}, r"^With every type served.*8 plans.*9\.68"),
        ("who_is_served", {"exclusion": True}, r"40%.*profit rises by 6\.17.*welfare falls"),
        ("who_is_served", {"exclusion": True, "operating_cost": 15}, r"welfare rises by 0\.52"),
        ("menu_rules", {}, r"1 plan, profit is 7\.42"),
        ("menu_rules", {"plans": 2}, r"profit is 9\.49"),
        ("menu_rules#2", {}, r"9\.68 and users keep 13\.92"),
        ("menu_rules#2", {"floor": 0}, r"9\.25 and users keep 15\.28"),
        ("menu_rules#2", {"floor": 15, "exclusion": True}, r"profit is 15\.85.*would be 15\.85"),
        ("own_demand", {}, ", 0 swap"),
    ],
)
def test_readout(name, settings, expected):
    assert re.search(expected, readout(build(name, **settings)))


def test_the_papers_market():
    lesson = variables(8)
    market, kept, changes = lesson["market"], lesson["kept"], lesson["changes"]
    assert lesson["director"].profit == pytest.approx(15.75, abs=0.005)
    assert changes["users who stay"] < 3 * changes["users who leave"] < 0
    profits = [mc.solve(market, max_plans=k).profit for k in range(1, 5)]
    assert np.diff(profits).round(2).tolist() == [2.07, 0.15, 0.03]
    assert round((profits[1] - profits[0]) / (kept.profit - profits[0]), 2) == 0.92
    floored = mc.solve(market, min_fee=0)
    assert floored.caps.min() == 0.33 < market.grid[lesson["T"].argmax(axis=1)].min()
    assert (floored.payoffs <= kept.payoffs + 1e-9)[kept.fees < 0].all()
    assert np.round([kept.welfare, floored.welfare], 2).tolist() == [23.60, 24.52]


def test_the_four_types_by_hand():
    four, g = variables(8)["four"], variables(8)["G"]
    assert mc.solve(four).fees == pytest.approx([-11.5, -11.5, 78.5, 95.6])
    assert mc.solve(four, min_fee=0).fees == pytest.approx([11, 11, 78.5 - 18, 95.6 - 18])
    assert [mc.solve(four, min_fee=x).payoffs[0] for x in (None, 0)] == pytest.approx([9.2, 5.6])
    assert mc.solve(four, allow_exclusion=True).payoffs == pytest.approx(0)
    assert g.cumsum(axis=0)[:3, :4].max(axis=1) == pytest.approx([5.535, -14.95, 3.22])
    assert [mc.dqa(g[:n, :5], 2).value for n in (3, 4)] == pytest.approx([7.02, 27.95])
    assert g[:, 4] == pytest.approx([5.145, -30.795, 21.79, 21.11])
    assert mc.solve(four, max_plans=2).caps.tolist() == [0, 0, 4, 4]


def test_the_heavy_user_with_a_low_valuation_gets_the_larger_cap():
    types = mc.UserTypes(np.tile([25, 60], 6), np.tile([0.5, 0.5, 0.9, 0.9], 3))
    laws = [mc.Demand.lognormal(mean, 0.6, maximum=5, unit=0.25) for mean in (0.5, 1.5, 2.5)]
    caps = mc.solve(
        mc.Market([law for law in laws for _ in range(4)], types, 0, capacity_cost=2)
    ).caps
    assert caps[8 + 2] > caps[3]


def test_the_directors_plan_wins_by_the_rent_of_those_who_stay():
    market = mc.paper_market(0)
    eight, hers = mc.solve(market), mc.solve(market, allow_exclusion=True, max_plans=1)
    stay = market.types.weight * hers.served
    assert [round(np.average(x.payoffs, weights=stay)) for x in (eight, hers)] == [21, 12]
    assert hers.plans.round(1).tolist() == [[3.7, 34.0]]
    assert hers.profit + hers.user_payoff < eight.profit + eight.user_payoff  # not by surplus
