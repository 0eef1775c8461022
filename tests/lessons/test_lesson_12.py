"""What lesson 12 says, beyond the outputs that it prints."""

import numpy as np
import pytest

import mnocontract as mc
from mnocontract import explorers, plots

from ..support.lessons import build, cells, failed, python_blocks, readout, run, variables

EDITS = [
    "CHEAP, DEAR, SHARE = 1.5, 7, 0.2",
    "PHONE_COSTS, PHONE_SHARES = np.array([2, 2.5, 6]), np.array([0.2, 0.5, 0.3])",
]


def orders(**numbers):
    return list(variables(12)["procurement"](**numbers).solve().choice)


def test_it_is_the_rent_that_cuts_the_dear_order():
    assert [orders(share=share)[1] for share in (0, 1 / 3, 0.5, 0.6, 0.75)] == [6, 5, 4, 3, 0]


def test_an_outside_option_first_ends_the_distortion_and_then_turns_it_round():
    found = [orders(outside=outside) for outside in (0, 12, 14, 16, 20)]
    assert found == [[8, 4], [8, 6], [8, 6], [8, 6], [10, 6]]
    assert variables(12)["procurement"](outside=20).solve().binding.count((1, 0)) == 1


def test_the_slips_lose_profit_or_break_a_constraint():
    best, *slips = variables(12)["offers"].values()
    assert [bool(slip) for slip in slips] == [True, True, True, False]
    losses = [best.profit - slip.profit for slip in slips]
    assert losses[0] == pytest.approx(6, abs=0.3) and 0.2 > losses[1] > losses[2] > 0 > losses[3]


def test_with_finer_options_a_budget_cuts_both_orders_one_three_times_as_fast():
    q = np.arange(36, 170) / 20
    fine = mc.Screening([-2 * q, -4 * q], 10 * q - q**2 / 2, payer="principal")
    assert q[fine.solve(budget=15).choice] == pytest.approx([7.5, 2.5])


def test_the_explorers_open_on_a_case_that_does_not_give_the_answer():
    assert "gives the types 8, 6," in readout(build("your_model"))
    assert ", 7, 7," not in readout(build("your_model#3"))
    assert "39, 7, 7," in readout(build("your_model#3", middle=0.1))


def test_a_readers_own_model_gets_clear_errors():
    def model(x=2.5, y=1):
        return mc.Screening([[0, x], [0, 1 / y]], [0, -1], types=["$a", "b_1$"])

    explorer = explorers.your_model(model, x=("The worth", 0, 2, 1), y=("The other", 0, 3, 1))
    assert explorer.controls["x"].value == 2.5 and not failed(explorer)
    explorer.set(y=0)
    assert failed(explorer)
    with pytest.raises(TypeError, match="no argument z"):
        explorers.your_model(model, z=("The worth", 0, 2, 1))
    with pytest.raises(TypeError, match="label, low, high, step"):
        explorers.your_model(model, x=(0, 2))


def test_the_plot_takes_many_types_and_those_who_decline():
    problem = mc.Screening(np.outer(range(200), range(30)), -(np.arange(30) ** 2) - 50)
    figure, axes = plots.panels()
    menu = problem.solve(allow_exclusion=True, max_plans=1)
    plots.screening(axes, menu, problem.first_best())
    figure.canvas.draw()
    drawn = {line.get_label(): line.get_ydata() for line in axes[0].lines}
    assert drawn["declines"].size == (menu.choice < 0).sum() > 0 and drawn["declines"].max() < 0


def test_the_first_solution_runs_on_the_lists_of_its_own_example():
    names = {"np": np}
    run(python_blocks(next(x for x, tags in cells(12) if "solution" in tags)), names)
    assert list(names["lowest_payments"]([2, 4], [8, 4])) == [24, 16]
