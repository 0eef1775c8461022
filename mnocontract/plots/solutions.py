"""The solution of a `Screening` problem, beside its first best."""

from collections.abc import Sequence
from numbers import Real

import numpy as np
from matplotlib.axes import Axes

from .._display import label
from ..screening.results import Outcome
from .marks import annotate, bars, ceiling, dots, stable_limits, zero_line
from .style import GREEN, HATCHED, INK, SKY, WINE

MOST_NAMES = 12  # that fit along an axis


def screening(axes: Sequence[Axes], menu: Outcome, first_best: Outcome) -> None:
    """Draw each type's option, and what each side gets from it.

    Parameters
    ----------
    axes : two Axes
    menu, first_best : Outcome
        From `Screening.solve` or `Screening.check`, and from `Screening.first_best`.
    """
    (left, right), problem = axes, menu.problem
    x, numeric = np.arange(len(problem.types)), all(isinstance(o, Real) for o in problem.options)
    height = np.array(problem.options if numeric else range(len(problem.options)), dtype=float)
    height, size = np.append(height, np.nan), 1.0 if x.size <= MOST_NAMES else 0.4
    hollow = {"marker": "D", "fillstyle": "none", "color": INK, "markersize": 15 * size}
    dots(left, x, height[first_best.choice], label="first best", **hollow)
    dots(left, x, height[menu.choice], color=GREEN, markersize=10 * size, label="menu")
    low, high = np.nanmin(height), np.nanmax(height)
    if (out := x[menu.choice < 0]).size:
        low -= (0.15 * (high - low) if numeric else 0) or 1
        dots(left, out, np.full(out.size, low), marker="X", color=WINE, label="declines")
    if not numeric:
        left.set_yticks(*_ticks(problem.options))
    margin = 0.07 * (high - low) or 1
    annotate(left, "Who gets which option", "type", "option", ylim=(low - margin, high + margin))

    bars(right, x - 0.19, menu.profits, width=0.36, facecolor=GREEN, label="principal's profit")
    bars(right, x + 0.19, menu.rents, width=0.36, facecolor=SKY, label="agent's rent", **HATCHED)
    dots(right, x - 0.19, first_best.profits, **hollow)
    zero_line(right)
    sums = np.concatenate([menu.profits, menu.rents, first_best.profits])
    limits = stable_limits(0, ceiling(1.03 * abs(sums).max()), sums)
    annotate(right, "What each side gets", "type", "money per agent", ylim=limits)
    for ax in axes:
        ax.set_xticks(*_ticks(problem.types))
        ax.set_xlim(-0.5, x.size - 0.5)


def _ticks(names: Sequence[object]) -> tuple[range, list[str]]:
    shown = range(0, len(names), -(-len(names) // MOST_NAMES))
    return shown, [label(names[i]).replace("$", r"\$") for i in shown]
