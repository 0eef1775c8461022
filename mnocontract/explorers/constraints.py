"""Lessons 4 and 5: which menus hold together, and how high their fees can go."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .. import feasibility, ordering, pricing
from .._display import count, money
from ..contract import Contract
from ..demand import Demand
from ..market import Market
from ..plots import marks, menus, theory
from ..plots.style import CAP, FEE, GREEN, GREY, INK, PALE, SKY, WINE
from ..users import UserTypes
from . import controls
from .explorer import Explorer

CAPS = 1, 2, 3, 5


def _four_types(overage_fee: float = 30) -> Market:
    """The lessons' hand-sized market, with its types listed in the order Λ."""
    theta, beta, share = np.array([[20, 20, 60, 60], [0.9, 0.5, 0.5, 0.9], [3, 3, 2, 2]])
    market = Market(Demand([1, 2, 3, 2, 1, 1]), UserTypes(theta, beta, share), 0, overage_fee, 5, 4)
    ranked = ordering.order(market)
    return market.replace(types=UserTypes(theta[ranked], beta[ranked], share[ranked]))


def _plans(ax: Axes, contract: Contract, curves: Any, shown: Any = slice(None)) -> None:
    """The plans of the types `shown`, and the indifference curves of the types `curves`."""
    market, numbers = contract.market, np.arange(4)[shown]
    lines = market.virtual_payoff(market.grid) - contract.payoffs[:, None]
    for i in curves:
        ax.plot(market.grid, lines[i], color=GREY, linewidth=1.6, label="indifference curve")
        marks.labels(
            ax,
            5,
            lines[i, -1].clip(-20, 110),
            [f"type {i + 1}"],
            align=0,
            shift=(13, 0),
            color=GREY,
        )
    names = [str(i + 1) for i in numbers]
    caps, fees = contract.caps[shown], contract.fees[shown]
    covered = (caps[:, None] == caps) & (abs(fees[:, None] - fees) < 8)
    aside = 0.4 * np.tril(covered, -1).sum(axis=1)  # pooled plans stand side by side
    menus.bubbles(ax, caps + aside, fees, names, numbers / 3)
    ax.set_xticks(range(6))
    marks.dress(ax, "The plans", CAP, FEE, (-0.3, 6.3), marks.steady(-20, 80, contract.fees))


def _broken(contract: Contract) -> str:
    """The best move of each type that has one, in the lessons' numbering."""
    violations = feasibility.check(contract.market, contract.caps, contract.fees).violations
    best = {user: j for user, j, _ in sorted(violations, key=lambda violation: violation.gain)}
    moves = [
        f"type {i + 1} would {'leave' if j is None else f'take plan {j + 1}'}"
        for i, j in sorted(best.items())
    ]
    return f"Not feasible: {', '.join(moves)}." if moves else "The menu is feasible."


def _envy(ax: Axes, contract: Contract) -> None:
    gains = feasibility.envy(contract.market, contract.caps, contract.fees)
    theory.envy(ax, gains, contract.payoffs)


def pair_region() -> Explorer:
    """Where type i's plan may lie, given type j's: Lemma 4."""
    base = _four_types().replace(demand=Demand.lognormal(2, 0.6, maximum=5, unit=0.1))

    def draw(axes: list[Axes], cap: float, fee: int, w: int) -> str:
        market = base.replace(types=UserTypes([25, w], [1, 1]))  # with β = 1, w is θ
        low, high = market.virtual_payoff(market.grid) - market.payoff([2], [25])
        ax = axes[0]
        ax.fill_between(
            market.grid, low, np.maximum(low, high), color="#bfe3d8", linewidth=0, label="PIC holds"
        )
        ax.plot(market.grid, low, color=GREEN, label="j's curve")
        ax.plot(market.grid, high, color=WINE, linestyle="--", label="i's curve")
        marks.dots(ax, 2, 25, color=GREEN, label="j's plan")
        marks.dots(ax, cap, fee, color=WINE, marker="s", label="i's plan")
        marks.dress(ax, "Where i's plan may lie", CAP, FEE, (-0.1, 5.1), (-22, 62))
        gains = feasibility.envy(market, [2, cap], [25, fee]).round(9)
        sums = {"j takes\ni's plan": gains[0, 1], "i takes\nj's plan": gains[1, 0]}
        colors = [WINE if gain > 0 else PALE for gain in sums.values()]
        menus.amounts(axes[1], sums, "Gain from switching", (-40, 40), colors)
        axes[1].set_xlabel("RMB")
        faults = [
            text
            for text, gain in zip(
                ("j wants i's plan", "i wants j's plan"), sums.values(), strict=True
            )
            if gain > 0
        ]
        verdict = (
            f"PIC fails: {' and '.join(faults)}."
            if faults
            else "PIC holds: neither wants the other's plan."
        )
        return f"Type j has w = 25 and holds 2 GB for 25 RMB. {verdict}"

    return Explorer(
        draw,
        "Two indifference curves with the wedge between them shaded, and each type's gain from "
        "switching.",
        {
            "cap": controls.slider("Type i's cap Q (GB)", 3.5, 0, 5, 0.1),
            "fee": controls.slider("Type i's fee Π (RMB)", 38, -20, 60),
            "w": controls.slider("Type i's overage weight w (RMB/GB)", 60, 5, 70),
        },
        columns=[1.7, 1],
    )


def envy_matrix() -> Explorer:
    """Edit a menu of four plans, and see every constraint."""
    market = _four_types()

    def draw(axes: list[Axes], **plan: int) -> str:
        caps, fees = ([plan[f"{name}_{n}"] for n in range(1, 5)] for name in ("cap", "fee"))
        contract = Contract(market, caps, fees)
        _plans(axes[0], contract, [])
        _envy(axes[1], contract)
        first, second = (
            "met" if test(market, caps, fees) else "not met"
            for test in (feasibility.necessary, feasibility.sufficient)
        )
        return (
            f"{_broken(contract)} Theorem 1's conditions are {first}, and Theorem 2's are {second}."
        )

    caps, fees = enumerate(CAPS, 1), enumerate((10, 26, 40, 62), 1)
    return Explorer(
        draw,
        "Four plans in the plane of cap and fee, and a table of what each type gains by "
        "switching or leaving.",
        {f"cap_{n}": controls.slider(f"Plan {n}: cap Q (GB)", v, 0, 5) for n, v in caps}
        | {f"fee_{n}": controls.slider(f"Plan {n}: fee Π (RMB)", v, -15, 75) for n, v in fees},
    )


def fee_chain() -> Explorer:
    """Theorem 3, one fee at a time."""

    def draw(axes: list[Axes], step: int, pi: int, rightly: bool) -> str:
        market = _four_types(pi)
        anchor = ordering.smallest_payoff_type(market) if rightly else 0
        caps = np.array(CAPS, dtype=float)
        contract = Contract(market, caps, pricing.chain_fees(market, caps, anchor))
        done = [*range(anchor, -1, -1), *range(anchor + 1, 4)][:step]
        i = done[-1]
        _plans(axes[0], contract, [i], done)
        rents = np.where(np.isin(range(4), done), contract.payoffs, 0).round(9)
        theory.by_rank(
            axes[1],
            rents,
            "Payoff left to each type",
            "RMB",
            marks.steady(-20, 100, rents),
            [SKY if rent >= 0 else WINE for rent in rents],
        )
        marks.labels(
            axes[1],
            np.add(done, 1),
            rents[done].clip(0),
            map(money, rents[done]),
            shift=(0, 9),
            color=INK,
        )
        if i == anchor:
            why = f"Type {i + 1} pays all that its plan is worth to it"
        else:
            why = f"Type {i + 1} is left indifferent to plan {i + 1 + (1 if i < anchor else -1)}"
        end = _broken(contract) if step == 4 else f"Still to set: {count(4 - step, 'fee')}."
        return f"{why}, so its fee is {money(contract.fees[i])}. {end}"

    return Explorer(
        draw,
        "The plans priced so far, with the indifference curve that sets the latest fee, and "
        "each type's payoff.",
        {
            "step": controls.slider("Fees set so far", 2, 1, 4),
            "pi": controls.choice(
                "Overage fee π (RMB/GB)",
                {"10: below every θ": 10, "30: between the two θ": 30, "120: above every θ": 120},
                1,
            ),
            "rightly": controls.choice(
                "Start the chain at",
                {"the smallest-payoff type ε": True, "the first type in the order": False},
            ),
        },
        columns=[1.3, 1],
    )


def raise_a_fee() -> Explorer:
    """Push one of Theorem 3's fees, and see which constraint gives way."""
    market = _four_types()
    best = Contract(market, CAPS, pricing.optimal_fees(market, CAPS))

    def draw(axes: list[Axes], plan: int, change: float) -> str:
        contract = Contract(market, CAPS, best.fees + change * (np.arange(4) == plan))
        _plans(axes[0], best, [plan], [])
        _plans(axes[0], contract, [])
        _envy(axes[1], contract)
        return f"Plan {plan + 1} costs {money(contract.fees[plan])}. {_broken(contract)}"

    return Explorer(
        draw,
        "The four plans with one type's indifference curve, and a table of what each type gains "
        "by switching.",
        {
            "plan": controls.choice(
                "Plan", {f"{n + 1}: {cap} GB": n for n, cap in enumerate(CAPS)}, 2
            ),
            "change": controls.slider("Change in its fee Π (RMB)", 0, -8, 8, 0.5),
        },
    )
