"""Design menus on some people and score them on others: the contest of lesson 9.

A `form` is a table with a row for each person, as `read_form` returns it: `valuation`,
`substitutability`, and a few months of use in GB. A `market` supplies the operator's side (the
mechanism, the overage fee and the costs) and the step between caps. Its types are never used, and
its demand only if the form has no months.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _inputs
from ._inputs import Floats
from .contract import Contract
from .demand import Demand
from .feasibility import choose
from .market import Market
from .optimum import solve
from .users import UserTypes, answers

__all__ = ["Scores", "best_menu", "cross_validate", "earnings", "individuals", "run", "spread"]

PAPER, ONE_PLAN = "paper's method", "one plan"
MENU_ALIKE, MENU_OWN = "menu, one demand", "menu, own demands"
ASSUMED_SPREAD = 0.4  # if nobody reports two months
REACH = 2.5  # a person's demand is cut off this many σ above their mean
RESTARTS = 3  # of the search: more add little, and a contest searches a dozen times

Design = Callable[[pd.DataFrame], Mapping[str, Contract]]


def months_of(form: pd.DataFrame) -> Floats:
    """A row for each person and a column for each month, with NaN for a blank."""
    table = _inputs.instance("form", form, pd.DataFrame).filter(regex=r"^month_\d+$")
    return _inputs.numbers("the form's months", table.to_numpy(dtype=float), nan=True)


def spread(form: pd.DataFrame) -> float:
    """σ: how far the logarithm of a month strays from that person's own average, to within 0.05.

    A few months cannot show one person's spread, so all share one. Months of 0 are passed over.

    >>> spread(pd.DataFrame({"month_1": [2, 20], "month_2": [4, 40]}))
    0.5
    """
    months = months_of(form)
    logs = np.ma.log(np.ma.masked_invalid(months))
    freedom = (logs.count(axis=1) - 1).clip(0).sum()  # each average uses up one month
    if not freedom:
        return ASSUMED_SPREAD
    sigma = np.sqrt((logs.anom(axis=1) ** 2).sum() / freedom)
    return float(np.clip(np.round(20 * sigma) / 20, 0.05, 1.2))


@lru_cache(maxsize=4096)
def _own_demand(mean: float, sigma: float, unit: float) -> Demand:
    if mean < unit / 1000:
        return Demand([1], unit)
    steps = np.ceil(mean * np.exp(REACH * sigma) / unit) + 1
    return Demand.lognormal(mean, sigma, steps * unit, unit)


def individuals(market: Market, form: pd.DataFrame, own_demand: bool = False) -> Market:
    """`market` with each person of `form` as a type, and demand estimated from `form` alone.

    All share the histogram of everyone's months. With `own_demand`, each who reports a month has
    a log-normal instead, with the mean of their own months and the common `spread`.
    """
    if not isinstance(_inputs.instance("market", market, Market).demand, Demand):
        raise ValueError("market gives each type its own demand; pass one with a single Demand.")
    months, types = months_of(form), UserTypes(*answers(form))
    if own_demand and not months.size:
        raise ValueError("own_demand needs each person's months; read the form with read_form.")
    known, unit = ~np.isnan(months), market.unit
    common = Demand.from_samples(months[known], unit) if known.any() else market.demand
    if not own_demand:
        return market.replace(types=types, demand=common)
    sigma = spread(form)
    demands = [
        _own_demand(float(np.nanmean(row)), sigma, unit) if seen.any() else common
        for row, seen in zip(months, known, strict=True)
    ]
    return market.replace(types=types, demand=demands)


def paper_method(market: Market, form: pd.DataFrame, groups: int = 4) -> Contract:
    """The paper's way: k-means groups, one demand for all, and a plan for every group."""
    return solve(individuals(market, form).replace(types=UserTypes.from_survey(form, groups)))


def best_menu(people: Market, plans: int) -> Contract:
    """The best menu that the search finds, of up to `plans` plans that anyone may decline."""
    return solve(people, "search", allow_exclusion=True, max_plans=plans, restarts=RESTARTS)


def designs(
    market: Market, form: pd.DataFrame, plans: int = 3, groups: int = 4, own_demand: bool = False
) -> dict[str, Contract]:
    """The contestants' menus, each made from `form` and nothing else, the simplest first."""
    alike = individuals(market, form)
    people = individuals(market, form, own_demand) if own_demand else alike
    menus = {
        PAPER: paper_method(market, form, groups),
        ONE_PLAN: best_menu(people, 1),
        MENU_ALIKE: best_menu(alike, plans),
    }
    if own_demand:
        menus[MENU_OWN] = best_menu(people, plans)
    return menus


def offer(menu: Contract, people: Market) -> Contract:
    """What `people` do with the plans of `menu`: each takes the best one, or declines."""
    if not len(_inputs.instance("menu", menu, Contract).plans):
        return Contract(people, *np.full((2, len(people.types)), np.nan))
    return choose(people, *menu.plans.T)


def earnings(menu: Contract, people: Market) -> Floats:
    """The operator's profit on each of `people`, who choose freely from `menu`."""
    outcome = offer(menu, people)
    surplus = people.surplus(np.nan_to_num(outcome.caps), own=True)
    return np.where(outcome.served, surplus - outcome.payoffs, 0.0)  # less what the user keeps


@dataclass(frozen=True, eq=False)
class Scores:
    """Each design's menu for the whole class, and what it `earned` on each held-out person."""

    menus: Mapping[str, Contract]
    earned: pd.DataFrame

    @property
    def best(self) -> str:
        """The design that tests best, or the first of those that tie."""
        means = self.earned.mean().to_numpy()
        return str(self.earned.columns[np.isclose(means, means.max(), 1e-9, 0).argmax()])

    def table(self, against: str | None = None) -> pd.DataFrame:
        """Profit per head, forecast and tested, and the lead over the design named `against`.

        Each ± is two standard errors. The lead is paired: it is taken person by person, so luck
        that two designs share cancels. The ± counts only the luck of who was tested, not of who
        shaped the menus, so take it as the least that the uncertainty can be.
        """
        columns = {
            "forecast": pd.Series({name: menu.profit for name, menu in self.menus.items()}),
            "tested": self.earned.mean(),
            "tested ±": 2 * self.earned.sem(),
        }
        if against is not None:
            if against not in self.menus:
                raise ValueError(f"against is {against!r}; choose from {list(self.menus)}.")
            leads = self.earned.sub(self.earned[against], axis=0)
            columns |= {"lead": leads.mean(), "lead ±": 2 * leads.sem()}
        return pd.DataFrame(columns).rename_axis("design")


def cross_validate(
    design: Design, form: pd.DataFrame, judge: Market, folds: int = 5, seed: int = 0
) -> Scores:
    """Score each person on menus that were made without them.

    `design` turns some rows of `form` into named menus. `judge` has a type for each row, and says
    how that person really behaves. The rows are dealt at random into `folds` heaps; each heap in
    turn is held out, and is offered the menus made from the others.
    """
    size = len(_inputs.instance("form", form, pd.DataFrame))
    if size < 2:
        raise ValueError("form needs at least two people: one to design on, and one to test on.")
    if len(_inputs.instance("judge", judge, Market).types) != size:
        raise ValueError("judge must have a type for each row of form; make it with individuals.")
    heap = np.random.default_rng(seed).permutation(size) % _inputs.whole("folds", folds, low=2)
    menus = design(form)
    earned = {name: np.zeros(size) for name in menus}
    for number in np.unique(heap):
        held_out = heap == number
        testers = _only(judge, held_out)
        for name, menu in design(form[~held_out]).items():
            earned[name][held_out] = earnings(menu, testers)
    return Scores(menus, pd.DataFrame(earned, index=form.index))


def _only(people: Market, chosen: NDArray[np.bool_]) -> Market:
    types = UserTypes(people.types.valuation[chosen], people.types.substitutability[chosen])
    if isinstance(people.demand, Demand):
        return people.replace(types=types)
    return people.replace(types=types, demand=list(compress(people.demand, chosen)))


def run(
    market: Market,
    form: pd.DataFrame,
    plans: int = 3,
    groups: int = 4,
    own_demand: bool = False,
    seed: int = 0,
) -> Scores:
    """The whole contest, among people who share one demand or who each have their own."""
    return cross_validate(
        lambda rows: designs(market, rows, plans, groups, own_demand),
        form,
        individuals(market, form, own_demand),
        seed=seed,
    )
