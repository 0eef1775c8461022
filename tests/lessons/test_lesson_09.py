"""The numbers in the prose of lesson 9."""

import re

import numpy as np
import pytest
from pytest import approx

import mnocontract as mc
from mnocontract import contest, studies

from ..support.lessons import build, cells, move, python_blocks, readout, run, variables
from .simulate_classes import fresh_people

EDITS = [
    "STEP, GROUPS, SEED = 2, 2, 1",
]


@pytest.fixture(scope="module")
def v():
    return variables(9)


def numbers(explorer):
    return [float(each) for each in re.findall(r"\d+\.\d+", readout(explorer))]


def test_step_one(v):
    theta = v["form"]["valuation"]
    assert (len(theta), v["usage"].size, theta.min(), theta.max(), v["pi"]) == (150, 450, 1, 10, 3)
    assert (theta < theta.mean()).sum() == 87 and (theta <= 4).mean() > 0.7
    assert v["centres"][:2] == approx([1.68, 2.98], abs=0.005)
    assert v["design"].plans[0, 0] == 0 > v["design"].plans[0, 1]


def test_the_field_test_and_the_margin(v):
    form, design = v["form"], v["design"]
    assert (round(design.profit), (~v["stays"]).sum()) == (20, 8)
    assert v["actual"] == approx(studies.field_test(design, form).profit)
    assert v["actual"] == approx(16.66, abs=0.005)
    assert studies.field_test(design, form, 2).profit == approx(14.88, abs=0.005)
    second = design.market.types.valuation == v["centres"][1]
    assert np.ptp(design.market.payoff(*design.plans[:2].T)[second], axis=1).max() < 0.3
    one, two = (contest.paper_method(v["market"], form, groups) for groups in (1, 2))
    assert round(one.profit) == 44 and 18 < studies.field_test(one, form).profit < 19
    plain, cheaper = (studies.field_test(two, form, off) for off in (0, 1))
    assert (~plain.served).sum() == 65 and cheaper.profit > plain.profit + 2


def test_the_hand_made_steps_agree_with_the_package(v):
    assert v["one_plan"].profit == approx(21.90, abs=0.005)
    assert v["tested"] == approx(v["round_1"].earned["one plan"])
    assert v["paid"].mean() == 12 and v["best_fee"](v["worths"]) == 24
    assert contest.spread(v["form"]) == 0.35


def test_the_fall_comes_from_the_error_in_demand_and_not_from_the_fitted_fee(v):
    form, people = v["form"], v["people"]

    def design(rows):
        types = mc.UserTypes(rows["valuation"], rows["substitutability"])
        return {"one": contest.best_menu(people.replace(types=types), 1)}

    fixed = contest.cross_validate(design, form, people).earned["one"].mean()
    assert fixed > v["one_plan"].profit - 0.5 > v["tested"].mean() + 2.5
    assert (form["valuation"] == 3).sum() == 22


def test_what_ignoring_a_present_cap_costs(v):
    true, ignored, allowed = v["costs_of_ignoring"].values()
    assert ignored[0] == 26 and 1 - ignored[2] / true[2] == approx(0.25, abs=0.03)
    assert (allowed[2] - ignored[2]) / (true[2] - ignored[2]) == approx(0.5, abs=0.1)
    assert allowed[0] > true[0] and allowed[1] > true[1]


def test_every_design_tests_below_its_forecast_and_the_winners(v):
    first, second, small = (v[name].table("one plan") for name in ("round_1", "round_2", "thirty"))
    assert all((each["tested"] < each["forecast"]).all() for each in (first, second, small))
    assert second.loc[contest.MENU_OWN, ["lead", "lead ±"]].round(2).tolist() == [3.11, 3.27]
    assert v["round_2"].best == contest.MENU_OWN and v["thirty"].best == contest.ONE_PLAN
    assert round(second.loc[contest.PAPER, "tested"]) == 4
    assert round(second["tested"].max() / second["tested"].min()) == 4
    assert (small["lead"].abs() <= small["lead ±"]).all()


def test_the_test_agrees_with_fresh_people_and_their_true_demands(v):
    world, table = fresh_people(), v["round_2"].table()
    true = [contest.earnings(menu, world).mean() for menu in v["round_2"].menus.values()]
    assert true == approx([4, 14, 11, 19], abs=0.6)
    assert ((table["tested"] - true).abs() < table["tested ±"]).all()


def test_more_plans_pay_only_if_demands_differ(v):
    five = contest.cross_validate(
        lambda rows: {"5": contest.best_menu(contest.individuals(v["market"], rows), 5)},
        v["form"],
        v["people"],
    )
    assert abs(five.earned["5"].mean() - v["tested"].mean()) < 0.1
    _, tested, lead, _ = numbers(build("more_plans#2", plans=2))
    assert (round(tested - lead), round(tested)) == (14, 17)


def test_smaller_classes_forecast_more():
    explorer = build("smaller_classes")
    whole, thirty, fifteen = (numbers(move(explorer, classes=n)) for n in (1, 5, 10))
    assert (round(whole[0]), round(thirty[0])) == (20, 24) and 26 < fifteen[0] < 28
    assert fifteen[1] < whole[1] and fifteen[2] > 2 * whole[2]


def test_the_homework(v):
    low, high = np.sort(np.random.default_rng(0).random((2, 400_000)), axis=0)
    one, fee = np.append(low, high), np.where(2 * low >= high, low, high)
    earns = [(each * (1 - each)).mean() for each in (one, 0.75 * one, fee)]
    assert earns == approx([1 / 6, 3 / 16, 3 / 16], abs=0.001)
    assert np.maximum(low, high / 2).mean() == approx(5 / 12, abs=0.001)
    (solution,) = [source for source, tags in cells(9) if "homework-solution" in tags]
    names = dict(v)
    run(python_blocks(solution), names)
    lead, doubt = names["margins"][["lead", "lead ±"]].to_numpy().T
    assert (abs(lead) <= doubt).all() and lead == approx([0, 0, 0, -2], abs=0.6)
