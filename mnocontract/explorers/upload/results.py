"""The contest for an uploaded class, as a picture, a verdict and a table to download."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import font_manager
from matplotlib.axes import Axes

from ... import _inputs, contest
from ..._display import money
from ..._inputs import Floats
from ...contract import Contract, takers
from ...demand import Demand
from ...market import Market
from ...mechanisms import Mechanism
from ...plots import menus, people, usage
from ..kit import Readout

PLACES = (0.03, 0.29, 0.41, 0.59), (0.545, 0.29, 0.435, 0.59)  # of the two panels


class Results:
    """The contest for one class on one set of terms. Nothing in it is solved twice."""

    def __init__(self, market: Market, form: pd.DataFrame, plans: int, groups: int) -> None:
        own_demand = bool(contest.months_of(form).size)
        self._market, self._form, self._groups = market, form, groups
        self._judge = contest.individuals(market, form, own_demand)
        self._made: Callable[[tuple[int, ...]], dict[str, Contract]] = cache(
            lambda rows: contest.designs(market, form.loc[list(rows)], plans, groups, own_demand)
        )
        self._scores = cache(self._score)

    def _score(self, discount: float) -> contest.Scores:
        def design(rows: pd.DataFrame) -> dict[str, Contract]:
            made = self._made(tuple(rows.index))
            return {name: _cheaper(menu, discount) for name, menu in made.items()}

        if len(self._form) > 1:
            return contest.cross_validate(design, self._form, self._judge)
        made = design(self._form)
        return contest.Scores(made, pd.DataFrame(np.nan, self._form.index, list(made)))

    @cached_property
    def _by_mechanism(self) -> list[Contract]:
        markets = (self._market.replace(mechanism=k) for k in Mechanism)
        return [contest.paper_method(each, self._form, self._groups) for each in markets]

    def show(
        self, axes: list[Axes], months: Floats, design: str, view: str, discount: float, unit: str
    ) -> Readout:
        """Draw the contest and one `view`. `unit` names the currency."""
        scores = self._scores(_inputs.number("discount", discount))
        design = design or (scores.best if len(self._form) > 1 else contest.ONE_PLAN)
        design = design if design in scores.menus else contest.MENU_ALIKE  # no months, no own
        menu = scores.menus[design]
        offers = [(design, menu, contest.offer(menu, self._judge))]
        _blank(axes)
        people.contest(axes[0], scores.table(), design)
        if view == "menu":
            menus.menu(axes[1], menu, title=design.capitalize(), outcome=offers[0][2])
        elif view == "people":
            own = not isinstance(self._judge.demand, Demand)
            use = self._judge.mean_demand if own else None
            people.takers_of(axes[1], menu, offers[0][2], use)
        elif view == "demand":
            _demand(axes[1], months, self._market.unit)
        else:
            three = [_cheaper(each, discount) for each in self._by_mechanism]
            judges = (self._judge.replace(mechanism=k) for k in Mechanism)
            outcomes = [contest.offer(*pair) for pair in zip(three, judges, strict=True)]
            people.forecasts(axes[1], three, outcomes)
            offers *= design != contest.PAPER
            offers += [(contest.PAPER, *pair) for pair in zip(three, outcomes, strict=True)]
        if view != "menu":  # which shortens the axis to make room for its columns
            axes[1].spines["bottom"].set_bounds(*axes[1].get_xlim())
        _rename_currency(axes, unit)
        link = "Download the menus (CSV)" if len(offers) > 1 else "Download this menu (CSV)"
        return Readout(_verdict(scores, design, unit), _csv(offers, unit), link)


def _cheaper(menu: Contract, discount: float) -> Contract:
    if not discount:
        return menu
    return contest.offer(Contract(menu.market, menu.caps, menu.fees - discount), menu.market)


def _verdict(scores: contest.Scores, design: str, unit: str) -> str:
    """What the design earns in its test, and whether its place in the contest is more than luck."""
    name = f"“{design.capitalize()}”"
    if not len(scores.menus[design].plans):
        return f"{name} offers nothing: at these costs, every plan loses money."
    if len(scores.earned) < 2:
        forecast = scores.menus[design].profit
        loss = ", so it loses money" if forecast < 0 else ""
        return f"One person is too few for a test. {name} forecasts {money(forecast)}{loss}."
    tested = scores.earned.mean()
    rival = str(tested.drop(design).idxmax()) if design == scores.best else scores.best
    row: Any = scores.table(against=rival).loc[design]

    def amount(column: str) -> str:
        pair = abs(row[column]), row[f"{column} ±"]
        return " ± ".join(money(each, typical=abs(tested).max()) for each in pair)

    earns = f"{amount('tested')} {unit}".rstrip() + " a head"
    if row["tested"] < 0:
        text = f"{name} {'tests best, yet ' * (design == scores.best)}loses money: {earns}."
    else:
        text = f"{name} {'tests best, and ' * (design == scores.best)}earns {earns}."
    if np.allclose(scores.earned[design], scores.earned[rival], rtol=1e-9, atol=0):
        return f"{text} It ties with “{rival}”."
    gap = amount("lead")
    text += f" It {'leads' if row['lead'] > 0 else 'trails'} “{rival}” by {gap}."
    return text + " No design clearly wins." * scores.verdict.startswith("No")


def _csv(offers: list[tuple[str, Contract, Contract]], unit: str) -> str:
    """A row for each plan, with the share of the class that takes it.

    Fees are not rounded: each leaves someone just indifferent, so rounding would move people.
    """
    rows = [
        {
            "design": design,
            "mechanism": menu.market.mechanism.label,
            "plan": number,
            "cap_gb": cap,
            "fee": float(f"{fee:.12g}"),
            "share": round(outcome.market.types.weight[takers(outcome, cap, fee)].sum(), 4),
            "currency": unit,
        }
        for design, menu, outcome in offers
        for number, (cap, fee) in enumerate(menu.plans, 1)
    ]
    return pd.DataFrame(rows).to_csv(index=False, lineterminator="\n") if rows else ""


def _demand(ax: Axes, months: Floats, step: float) -> None:
    seen = Demand.from_samples(months, step)
    single = seen.pmf.max() == 1  # which has no spread to fit
    usage.demand(ax, seen, None if single else Demand.fit_lognormal(months, step))


def _blank(axes: list[Axes]) -> None:
    """Undo all that another view did, and put each panel where any view has room."""
    figure: Any = axes[0].figure
    figure.set_layout_engine("none")
    for ax, place in zip(axes, PLACES, strict=True):
        ax.clear()
        ax.set_position(place)
        ax.xaxis.label.set_x(0.5)
        ax.spines["left"].set_visible(True)


def _rename_currency(axes: list[Axes], unit: str) -> None:
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    drawable = unit and len(unit) <= 8 and all(font.get_char_index(ord(each)) for each in unit)
    for label in (axis.label for ax in axes for axis in (ax.xaxis, ax.yaxis)):
        label.set(text=label.get_text().replace("RMB", unit if drawable else "money"))
        label.set_parse_math(False)
