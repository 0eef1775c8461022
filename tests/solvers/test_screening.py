"""`Screening` against values worked by hand, and against every assignment of a small table."""

import copy
import pickle
import tracemalloc
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import mnocontract as mc

from ..support.markets import random_market
from ..support.oracles import every_assignment

Q = np.arange(9)
KINDS = "strict", "tied rows", "tied steps", "crossing", "twins", "unordered", "near ties"


def buyer(costs, weight=None):
    return mc.Screening(-np.outer(costs, Q), 10 * Q - Q**2 / 2, weight, payer="principal")


def random_problem(seed, kind):
    """Whole numbers, so that ties abound. Rows and columns are shuffled."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    n, m = rng.integers(1, 5), rng.integers(1, 6)
    steps = rng.integers(kind in ("strict", "crossing"), 3, (n, m))
    if kind in ("tied rows", "near ties"):
        steps[rng.random(n) < 0.5] = 0
    agent = steps.cumsum(axis=0).cumsum(axis=1) + rng.integers(-8, 3, m)
    if kind == "unordered":
        agent = rng.integers(-5, 6, (n, m))
    if kind == "twins":
        agent = agent[rng.integers(n, size=n)][:, rng.integers(m, size=m)]
    if kind == "near ties":
        agent = agent + rng.random((n, m)) * 10.0 ** rng.integers(-15, -11)
    principal = rng.integers(-6, 9, (n, m) if rng.random() < 0.7 else m)
    outside = rng.integers(0, 9, n) if kind == "crossing" or rng.random() < 0.2 else 1
    weight = rng.integers(rng.random() < 0.8, 5, n) + np.eye(n)[0]
    agent = agent[rng.permutation(n)][:, rng.permutation(m)]
    return mc.Screening(agent, principal, weight, outside, "principal"), rng


def assert_as_brute_force(problem, rate=1.0, methods=("auto", "milp"), **options):
    worth = problem.agent - problem.outside[:, None]
    best, _ = every_assignment(worth, problem.principal, problem.weight, **options)
    sums = problem.agent * rate, problem.principal * rate
    scaled = mc.Screening(*sums, problem.weight, problem.outside * rate, "principal")
    if options.get("budget") is not None:
        options["budget"] *= rate
    for method in methods:
        if best == -np.inf:
            with pytest.raises(ValueError, match="budget is"):
                scaled.solve(method, **options)
            continue
        found = scaled.solve(method, **options)
        assert found.proved and found.profit / rate == pytest.approx(best, abs=1e-7)
        assert_obeys(found, **options)


def assert_obeys(found, allow_exclusion=False, max_plans=None, budget=None):
    problem, served = found.problem, found.choice >= 0
    slack = 1e-9 * max(abs(problem.agent).max(), abs(problem.outside).max())
    offers = problem.agent[:, found.choice[served]] + found.payments[served]
    best = np.column_stack([offers, problem.outside]).max(axis=1)
    assert np.allclose(found.rents + problem.outside, best, rtol=0, atol=slack)
    assert problem.check(found.choice, found.payments).feasible
    assert (allow_exclusion or served.all()) and not found.payments[~served].any()
    assert len(set(found.choice[served])) <= (max_plans or np.inf)
    assert budget is None or problem.weight @ found.payments <= budget + slack


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(24))
def test_every_kind_of_table_against_brute_force(seed, kind):
    problem, rng = random_problem(seed, kind)
    rate = 10.0 ** rng.choice([-6, 0, 9])
    for exclusion in False, True:
        limit, budget = [None, 1, 2, 3][rng.integers(4)], rng.integers(-12, 12) / 2
        assert_as_brute_force(problem, rate, allow_exclusion=exclusion)
        assert_as_brute_force(problem, rate, allow_exclusion=exclusion, max_plans=limit)
        assert_as_brute_force(
            problem, rate, allow_exclusion=exclusion, max_plans=limit, budget=budget
        )


def test_the_random_tables_reach_every_method():
    problems = [random_problem(seed, kind)[0] for seed in range(24) for kind in KINDS]
    assert {each.solve().method for each in problems} == {"dqa", "branch and bound", "milp"}


@pytest.mark.parametrize(
    ("problem", "options", "choice", "payments", "profit", "method"),
    [
        (buyer([2, 4]), {}, [8, 4], [24, 16], 20, "dqa"),
        (buyer([2, 4]), {"budget": 20}, [8, 4], [24, 16], 20, "dqa"),
        (buyer([2, 4]), {"budget": 14}, [8, 2], [20, 8], 19, "milp"),
        (buyer([2, 4, 5], [5, 1, 4]), {}, [8, 2, 2], [22, 10, 10], 17, "dqa"),
        (
            mc.Screening(np.outer([2, 4, 6], Q), -(Q**2) / 2, outside=[0, 6, 20]),
            {},
            [2, 4, 7],
            [4, 10, 22],
            0.5,
            "branch and bound",
        ),
    ],
)
def test_values_worked_by_hand(problem, options, choice, payments, profit, method):
    best = problem.solve(**options)
    assert best.choice.tolist() == choice and best.payments == pytest.approx(payments)
    assert best.profit == pytest.approx(profit) and best.method == method


def test_tied_rows_that_the_principal_wants_in_the_other_order():
    """Both types are indifferent, so each takes what suits the principal, whatever the order."""
    problem = mc.Screening([[0, 1, 2]] * 3, [[9, 0, 0], [0, 0, 9], [0, 9, 0]])
    best = problem.solve()
    assert problem.order() and best.choice.tolist() == [0, 2, 1] and "tie" in best.reason
    for method in "dqa", "branch and bound":
        with pytest.raises(ValueError, match="does not apply"):
            problem.solve(method)


@pytest.mark.parametrize("seed", range(150))
def test_an_order_is_found_exactly_when_one_exists(seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(0, 2, rng.integers(3, 5, 2)).cumsum(axis=0).cumsum(axis=1)
    table[tuple(rng.integers(table.shape))] += rng.integers(-2, 3)
    table = rng.permutation(rng.permutation(table), axis=1) + rng.integers(9, size=(len(table), 1))

    def rises(part):
        return (np.diff(np.diff(part, axis=0)) >= 0).all()

    def exists(part):
        rows, columns = (list(permutations(range(size))) for size in part.shape)
        return any(rises(part[np.ix_(r, c)]) for r in rows for c in columns)

    order = mc.Screening(table * 1e-6, 0).order()
    part = table[np.ix_(order.types, order.options)]
    assert bool(order) == exists(table)
    assert (rises(part) and part.shape == table.shape) if order else not exists(part)


def test_with_no_order_it_shows_a_few_types_and_options():
    problem = mc.Screening([[0, 1, 0, 1], [0, 0, 2, 2], [0, 3, 3, 6]], 0, types=list("xyz"))
    assert problem.solve().profit == pytest.approx(7 / 3)
    assert "No order exists. The types x, y, z break it" in repr(problem.order())
    large = mc.Screening(np.random.default_rng(0).random((300, 300)), 0).order()
    assert not large and large.types.size <= 4 and large.options.size <= 4


@pytest.mark.parametrize("kind", ["grid", "scattered", "own demand"])
@pytest.mark.parametrize("seed", range(12))
def test_a_market_has_the_same_optimum(seed, kind):
    market = random_market(seed, kind)
    for options in {}, {"allow_exclusion": True, "max_plans": 2}:
        best = mc.Screening.from_market(market).solve(**options)
        assert best.profit == pytest.approx(mc.solve(market, **options).profit, abs=1e-7)


@pytest.mark.parametrize("mechanism", range(3))
def test_the_papers_market_gets_the_same_caps_by_dqa(mechanism):
    market = mc.paper_market(mechanism)
    best, contract = mc.Screening.from_market(market).solve(), mc.solve(market)
    assert best.method == "dqa" and market.grid[best.choice].tolist() == contract.caps.tolist()
    assert best.payments == pytest.approx(contract.fees)


@pytest.mark.parametrize("exclusion", [False, True])
def test_a_thousand_shuffled_types_follow_their_virtual_costs(exclusion):
    rng = np.random.default_rng(0)
    cost, q = rng.permutation(np.arange(1, 1001) / 100), rng.permutation(1000) / 100
    best = mc.Screening(-np.outer(cost, q), 10 * q - q**2 / 2, payer="principal").solve(
        allow_exclusion=exclusion
    )
    bought = np.append(q, 0)[best.choice]
    assert best.proved and bought == pytest.approx((10 - 2 * cost + 0.01).clip(0, 9.99), abs=1e-9)
    assert_obeys(best, exclusion)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_is_feasible_and_never_claims_a_proof(seed):
    problem, _ = random_problem(seed, "unordered")
    for options in {}, {"allow_exclusion": True, "max_plans": 2, "budget": 0}:
        found = problem.solve("search", **options)
        assert_obeys(found, **options)
        assert not found.proved and found.profit <= problem.solve(**options).profit + 1e-9


def test_the_search_keeps_to_a_budget_that_binds():
    found = buyer([2, 4]).solve("search", budget=14)
    assert_obeys(found, budget=14)
    assert 18 < found.profit <= 19


def test_first_best_and_who_would_rather_take_what():
    problem = buyer([2, 4])
    seen = problem.first_best()
    assert seen.choice.tolist() == [8, 6] and seen.profit == 25 and not seen.rents.any()
    assert problem.check(seen.choice, seen.payments).violations == ((0, 1, 12),)
    assert problem.check([8, 4], [24, 15]).violations == ((1, None, 1),)
    assert "take 4 for 16, the plan of 1 (IC)" in repr(problem.check([-1, 4], [0, 16]))
    assert set(problem.solve().binding) == {(0, 1), (1, None)}
    assert mc.Screening([[1], [3]], [-2]).first_best(True).choice.tolist() == [-1, 0]


def test_pandas_inputs_are_matched_by_their_labels():
    agent = pd.DataFrame([[1, 2], [2, 6]], ["<low>", "high"], ["small", "large"])
    cost, weight = pd.Series({"large": -3, "small": 0}), pd.Series({"high": 1, "<low>": 3})
    best = mc.Screening(agent, cost, weight).solve()
    assert best.to_frame()["option"].to_dict() == {"<low>": "small", "high": "large"}
    assert best.profit == pytest.approx(0.75 * 1 + 0.25 * 2)
    assert "&lt;low&gt;" in best._repr_html_()
    with pytest.raises(ValueError, match="weight has the labels a, b"):
        mc.Screening(agent, cost, pd.Series({"a": 1, "b": 3}))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"agent": [[0, np.nan], [1, 2]]}, r"agent\[0, 1\] is nan"),
        ({"agent": [1, 2]}, "agent has shape"),
        ({"agent": np.broadcast_to(1.0, (10**6, 10**6))}, "Too large"),
        ({"agent": [[1.0] * 10**4] * 10**4}, "Too large"),
        ({"principal": [1, 2, 3]}, r"principal has shape \(3,\)"),
        ({"principal": [[1], [2]]}, "principal has shape"),
        ({"weight": [1]}, "weight has shape"),
        ({"weight": [1, -1]}, r"weight\[1\] is -1"),
        ({"weight": [0, 0]}, "zero everywhere"),
        ({"outside": [0, np.inf]}, r"outside\[1\] is inf"),
        ({"payer": "buyer"}, "choose from 'agent', 'principal'"),
        ({"types": ["one"]}, "types has 1 label"),
    ],
)
def test_bad_tables_are_refused_before_memory_is_taken(change, words):
    tracemalloc.start()
    with pytest.raises(ValueError, match=words):
        mc.Screening(**{"agent": [[0, 1], [1, 3]], "principal": [0, 0]} | change)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


def test_bad_requests():
    problem, rough = buyer([2, 4]), mc.Screening(np.random.default_rng(0).random((50, 9)), 0)
    costly = mc.Screening([[-1, -3], [-2, -6]], [5, 9], payer="principal")
    for call, words in (
        (lambda: costly.solve(budget=1), "pays at least 1.5 per head"),
        (lambda: costly.solve(budget=1.75), "pays at least 2 per head"),
        (lambda: rough.solve(budget=1), 'needs payer="principal"'),
        (lambda: rough.solve(), 'Too large: the types have no order.*method="search"'),
        (lambda: rough.solve("dqa"), "does not apply. The types have no order"),
        (lambda: problem.solve("dqa", budget=14), "The budget binds"),
        (lambda: problem.solve("best"), "choose from"),
        (lambda: problem.check([8, 9], [1, 1]), r"choice\[1\] is 9"),
        (lambda: problem.check([8, -1], [1, 1]), "that type declines"),
    ):
        with pytest.raises(ValueError, match=words):
            call()


def test_huge_entries_give_the_optimum_or_an_error_and_never_a_wrong_answer():
    rng, solved = np.random.default_rng(0), 0
    for big in np.repeat([1e3, 1e6, 1e9], 10):
        agent, principal = rng.integers(0, 9, (4, 4)) * 1.0, rng.integers(-5, 5, (4, 4))
        agent[:, 1:][rng.random((4, 3)) < 0.3] = -big
        try:
            profit, solved = mc.Screening(agent, principal).solve().profit, solved + 1
        except RuntimeError as error:
            assert big == 1e9 and "orders of magnitude" in str(error)
        else:
            assert profit == pytest.approx(every_assignment(agent, principal, np.ones(4) / 4)[0])
    assert solved >= 20


def test_results_are_immutable_and_can_be_stored():
    best = buyer([2, 4]).solve()
    for each in best, copy.deepcopy(best), pickle.loads(pickle.dumps(best)):
        assert repr(each) == repr(best)
        assert not (each.choice.flags.writeable or each.problem.agent.flags.writeable)


def test_a_check_by_labels_says_how_to_find_their_columns():
    problem = mc.Screening([[1, 2], [1, 5]], 0, options=["day", "year"])
    with pytest.raises(TypeError, match=r"column from 0 to 1.*options\.index"):
        problem.check(["day", "year"], [1, 5])
