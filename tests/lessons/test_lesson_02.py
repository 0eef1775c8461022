"""What lesson 2 says must be what its explorers show, and what a separate computation gives."""

import re
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import mnocontract as mc

from ..support.lessons import build, move, readout, variables

EDITS = [
    "VALUATIONS, h = [45, 30], 0.6",
    "pi, c, z = 100, 25, 0",
]

shown = cache(build)


def shop(h=0.2):
    types = mc.UserTypes([20, 60], [1, 1], [1 - h, h])
    return mc.Market(mc.Demand([1, 2, 3, 2, 1, 1]), types, mechanism=0, capacity_cost=4)


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("shop_counter", {"high_fee": 58}, r"high type takes the large plan.*19\.70"),
        ("shop_counter", {"high_fee": 59}, r"high type takes the small plan.*18\.00"),
        ("shop_counter", {"low_fee": 41}, "low type takes no plan"),
        ("surplus_and_rent", {}, r"earns 16\.42\. [^1]*$"),
        ("surplus_and_rent", {"cap": 2.4}, r"earns 16\.5\d"),
        ("surplus_and_rent", {"cap": 2}, r"profit at 1\.69 GB, where it is 17\.16"),
        ("two_type_menu", {"high": 20}, r"gets (\S+) GB \(first best \1\).*rent of 0\.00"),
        ("two_type_menu", {"share": 21}, r"gets 0\.[1-9]\d GB.*rent of [1-9]"),
        ("two_type_menu", {"share": 22}, r"gets 0\.00 GB.*gets 4\.00 GB.*rent of 0\.00"),
        ("two_type_menu", {"share": 35}, r"gets 0\.00 GB.*gets 4\.00 GB.*rent of 0\.00"),
    ],
)
def test_readout(name, settings, expected):
    shown(name).reset()
    assert re.search(expected, readout(move(shown(name), **settings)))


def test_the_numbers_of_the_shop():
    lesson = variables(2)
    assert lesson["first_best"].plans == pytest.approx(np.array([[3, 40], [5, 138]]))
    assert lesson["best"].plans == pytest.approx(np.array([[1, 18], [5, 102]]))
    assert lesson["rent"][1:4] == pytest.approx([36, 64, 80])
    assert lesson["profits"][:4] == pytest.approx([21.3, 21.7, 21.3, 19.7])
    assert lesson["virtual"] == pytest.approx(10)


@pytest.mark.parametrize("h", [0.02, 0.1, 0.15, 0.2, 0.208, 0.21, 0.4, 0.9])
def test_the_virtual_value_finds_the_cap_that_the_exact_solver_finds(h):
    r = 20 - h / (1 - h) * 40 - 5
    cap = (r * np.array([0.9, 0.7, 0.4, 0.2, 0.1]) > 4).sum()
    assert mc.solve(shop(h), "milp").caps.tolist() == [cap, 5]
    assert (cap == 0) == (h >= 0.21)


@pytest.mark.parametrize(("h", "high_ir_binds"), [(0.2, False), (0.21, True)])
def test_a_third_constraint_binds_when_the_low_cap_is_zero(h, high_ir_binds):
    best = mc.solve(shop(h))
    envy = mc.feasibility.envy(best.market, best.caps, best.fees)
    assert np.isclose(best.payoffs, 0).tolist() == [True, high_ir_binds]
    assert envy[1, 0] == pytest.approx(0) and envy[0, 1] < -1


def test_no_longer_price_list_beats_one_plan_for_each_type():
    rng = np.random.default_rng(0)
    lists = [(caps, 3 * rng.integers(47, size=3)) for caps in [*combinations(range(6), 3)] * 30]
    assert 20 < max(mc.choose(shop(), *each).profit for each in lists) <= 21.7 + 1e-9


def test_homework_by_trying_every_pair_of_plans():
    worth, surplus = shop().virtual_payoff(range(6)), shop().surplus(range(6))
    menus = [
        mc.choose(shop(), [cap, 5], [worth[0, cap], fee])
        for cap in (3, 4, 5)
        for fee in range(40, 140, 2)
    ]
    both = max(menus, key=lambda menu: menu.profit)
    assert both.plans == pytest.approx(np.array([[3, 40], [5, 58]]))
    assert [both.profit, both.welfare] == pytest.approx([19.7, 35.7])
    assert mc.solve(shop()).welfare == pytest.approx(28.9)
    alone = mc.choose(shop(), [5], [138])
    assert [alone.profit, alone.welfare] == pytest.approx([21.3, 21.3])
    thresholds = surplus[0, 3:] / (surplus[0, 3:] + worth[1, 3:] - worth[0, 3:])
    assert thresholds.max() == thresholds[0] == pytest.approx(0.184, abs=5e-4)
