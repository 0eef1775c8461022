"""What lesson 3 says must be what its explorers show, and what a separate computation gives."""

import re
from functools import cache

import numpy as np
import pytest

import mnocontract as mc
from mnocontract import explorers

from ..support.lessons import build, move, readout, variables

EDITS = [
    "pi = 120",
    "theta, beta = np.array([50, 10, 35]), np.array([0.2, 1, 0])",
]

shown = cache(build)
THETA, BETA = np.array([20, 20, 60, 60]), np.array([0.9, 0.5, 0.5, 0.9])
LITTLE_WIFI, MUCH_WIFI = r"that of \(θ = 16.2, β = 0.51\)\.", r"that of \(θ = 16.2, β = 0.95\)\."


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("two_curves", {}, "X is keener"),
        ("two_curves", {"pi": 61}, "X is keener"),
        ("two_curves", {"pi": 60}, "coincide"),
        ("two_curves", {"pi": 59}, "Y is keener"),
        ("two_curves", {"pi": 30}, r"X has w = 36\.0.*Y has w = 57\.0"),
        ("type_order", {"cap": 0}, LITTLE_WIFI),
        ("type_order", {"cap": 4}, LITTLE_WIFI),
        ("type_order", {"pi": 120}, LITTLE_WIFI),
        ("type_order", {"pi": 17}, LITTLE_WIFI),
        ("type_order", {"pi": 16}, MUCH_WIFI),
        ("type_order", {"pi": 60, "gaps": "three"}, r"that of \(θ = 16.2.*Lemma 2 fails"),
        ("type_order", {"pi": 60, "gaps": "three", "cap": 0}, r"that of \(θ = 36.1.*Lemma 2 fails"),
        ("tempting_plan", {}, r"keep 5\.60.*keep 64\.00"),
        ("tempting_plan", {"cap": 5}, r"keep 0\.00.*keep 92\.00"),
    ],
)
def test_readout(name, settings, expected):
    shown(name).reset()
    assert re.search(expected, readout(move(shown(name), **settings)))


def test_the_two_curves_are_a_and_b_unless_named():
    assert "B is keener" in readout(explorers.two_curves())
    with pytest.raises(ValueError, match="one letter for each type"):
        explorers.two_curves("X")


def test_the_four_types_have_the_courses_numbers():
    lesson = variables(3)
    assert (lesson["theta"] == THETA).all() and (lesson["beta"] == BETA).all()
    assert lesson["w"] == pytest.approx([21, 25, 45, 57])
    assert mc.ordering.smallest_payoff_type(lesson["market"]) == 1


@pytest.mark.parametrize("seed", range(10))
def test_a_choice_is_the_least_of_the_full_costs_and_the_outside_option(seed):
    rng, lesson = np.random.default_rng(seed), variables(3)
    caps, fees = rng.permutation(6)[:3], rng.uniform(0, 120, 3)
    losses = np.column_stack([fees + np.outer(lesson["w"], lesson["A"][caps]), 2.3 * THETA])
    expected = np.append(caps, np.nan)[losses.argmin(axis=1)]
    np.testing.assert_array_equal(mc.choose(lesson["market"], caps, fees).caps, expected)


def worth_month_by_month(theta, beta, alpha, cap, pi=30):
    wanted = np.arange(6)
    past = np.maximum(wanted - cap, 0)
    months = theta * (wanted - beta * past) + alpha * theta * beta * past - pi * (1 - beta) * past
    return np.average(months, weights=[1, 2, 3, 2, 1, 1])


@pytest.mark.parametrize(
    ("alpha", "expected"),
    [(0.6, [10.2, 19, 27, 24.6]), (0.5, [12, 20, 30, 30]), (1, [3, 15, 15, 3])],
)
def test_homework_overage_weights(alpha, expected):
    worth = np.vectorize(worth_month_by_month)
    step = worth(THETA, BETA, alpha, 2) - worth(THETA, BETA, alpha, 1)
    assert step / 0.7 == pytest.approx(expected)


@pytest.mark.parametrize(("pi", "worst"), [(9, 1), (7, 0)])
def test_homework_worst_off_type_turns_on_the_value_that_is_lost(pi, worst):
    for cap in range(5):
        assert np.vectorize(worth_month_by_month)(THETA, BETA, 0.6, cap, pi).argmin() == worst


def test_homework_two_demands_have_no_order():
    demands = [mc.Demand([0, 1, 0, 0]), mc.Demand([0, 0, 0, 1])]
    market = mc.Market(demands, mc.UserTypes([60, 20], [1, 1]), mechanism=0)
    assert np.diff(market.virtual_payoff([0, 1, 2])).tolist() == [[60, 0], [20, 20]]
