"""Pictures of the people behind the types."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..contract import Contract
from ..users import UserTypes
from .marks import bars, categories, ceiling, dots, dress, labels, short, steady, zero_line
from .menus import type_plane
from .style import GREEN, GREY, INK, MECHANISMS, MONEY, PALE, WINE

MOST_DOTS = 2_000


def respondents(ax: Axes, people: UserTypes, outcome: Contract | None, groups: UserTypes) -> None:
    """Each respondent, the groups' centres and borders, and who declines in `outcome`."""
    drawn = np.arange(len(people)) % -(-len(people) // MOST_DOTS) == 0
    beta, theta = people.substitutability, people.valuation
    stays = drawn if outcome is None else drawn & outcome.served
    name = "respondent" if outcome is None else "subscribes"
    dots(ax, beta[stays], theta[stays], markersize=5, color=GREEN, alpha=0.55, label=name)
    if outcome is not None:
        leaves = drawn & ~stays
        dots(
            ax, beta[leaves], theta[leaves], marker="X", markersize=8, color=WINE, label="declines"
        )
    for centres, line in (groups.substitutability, ax.axvline), (groups.valuation, ax.axhline):
        distinct = np.unique(centres)
        for border in (distinct[1:] + distinct[:-1]) / 2:
            line(border, color=GREY, linewidth=0.6)
    ring = {"markerfacecolor": "none", "markeredgewidth": 1.6, "color": INK}
    dots(ax, groups.substitutability, groups.valuation, label="group centre", **ring)
    type_plane(ax, people, "The respondents" if drawn.all() else "A sample of the respondents")


def forecasts(ax: Axes, offers: Sequence[Contract], outcomes: Sequence[Contract]) -> None:
    """For each mechanism, the forecast profit beside the field test's."""
    x = np.arange(len(offers))
    looks = [MECHANISMS[offer.market.mechanism] for offer in offers]
    hoped, earned = (np.array([each.profit for each in both]) for both in (offers, outcomes))
    bars(ax, x - 0.22, hoped, width=0.4, color=PALE, label="forecast")
    bars(ax, x + 0.22, earned, width=0.4, color=[look["color"] for look in looks])
    sums = np.append(hoped, earned)
    labels(ax, np.append(x - 0.22, x + 0.22), sums.clip(0), map(short, sums), size=11, shift=(0, 8))
    zero_line(ax)
    categories(ax, [look["label"] for look in looks])
    dress(
        ax,
        "Forecast, then field test",
        "",
        MONEY,
        None,
        steady(0, ceiling(1.1 * abs(sums).max()), sums),
    )
