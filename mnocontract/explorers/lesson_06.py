"""Lesson 6: dynamic programming, relaxation and ironing."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import allocation, ordering, pricing
from .._display import count, numeral
from .._inputs import Floats
from ..paper import paper_market
from ..plots import marks, theory
from ..plots.style import CAP, INK, PALE, SAND, SKY, WINE
from .kit import Explorer, controls


def fill_the_table(gains: ArrayLike) -> Explorer:
    """Fill the table H of a small table `gains` cell by cell, then walk back through it.

    Parameters
    ----------
    gains : array_like, shape (types, caps)
        Money per head, with the rows in order.
    """
    result, g = allocation.dqa(gains), np.array(gains, dtype=float)
    h, (rows, columns) = np.array(result.table), g.shape

    def draw(axes: list[Axes], step: int) -> str:
        back = max(step - g.size, 0)
        caps = result.caps[rows - back :]
        theory.staircase(axes[0], g, caps, "Gains G")
        filled = np.where(np.arange(g.size).reshape(g.shape) < step, h, np.nan)
        theory.staircase(axes[1], filled, caps, "Best totals H")
        if back:
            n = rows - back
            start = columns - 1 if back == 1 else caps[1]
            text = (
                f"Walking back: in row {n + 1}, go left from cap {start} while H stays at "
                f"{numeral(h[n, start])}. That stops at cap {caps[0]}."
            )
            return text + (
                f" The marked gains add up to {numeral(result.value)}." if n == 0 else ""
            )
        n, q = divmod(step - 1, columns)
        _outline(axes[0], [(q, n)], SAND)
        _outline(axes[1], [(x, y) for x, y in ((q - 1, n), (q, n - 1)) if min(x, y) >= 0], SAND)
        _outline(axes[1], [(q, n)], INK)
        take = (
            f"{numeral(h[n - 1, q])} above plus a gain of {numeral(g[n, q])}"
            if n
            else f"a gain of {numeral(g[n, q])}"
        )
        how = f"the larger of {numeral(h[n, q - 1])} on its left, and {take}" if q else take
        return f"Filling: H({n + 1}, {q}) = {numeral(h[n, q])}, which is {how}."

    return Explorer(
        draw,
        "The table of gains beside the table of best totals, with the cells of the current step "
        "outlined.",
        {
            "step": controls.slider(
                "Step: fill, then walk back", min(columns + 4, g.size), 1, g.size + rows
            )
        },
        height=3.2,
    )


def _outline(ax: Axes, cells: list[tuple[int, int]], color: str) -> None:
    for x, y in cells:
        marks.bars(ax, x, 0.9, y - 0.45, width=0.9, facecolor="none", edgecolor=color, linewidth=3)


def three_methods() -> Explorer:
    """Relaxation, Theorem 4's shortcut and the walk back, on a table that can be edited."""

    def draw(axes: list[Axes], dip: int, peak: int, last: int) -> str:
        gains = np.array([[3, dip, peak], [0, 2, last]])
        best = allocation.dqa(gains)
        first, second = allocation.critical_points(np.array(best.table))
        methods = {
            "Relaxation": allocation.relaxation(gains).caps,
            "Theorem 4": np.array([min(first, second), second]),
            "Walk back": best.caps,
        }
        losers = []
        for ax, (name, caps) in zip(axes, methods.items(), strict=True):
            value = gains[[0, 1], caps].sum()
            theory.staircase(ax, gains, caps, name)
            marks.labels(ax, 2.47, -0.5, [f"total {numeral(value)}"], align=1, shift=(0, 13))
            if value < best.value:
                losers.append(name)
        verdict = (
            f"Falling short: {' and '.join(losers)}." if losers else "All three methods find it."
        )
        return f"The optimum is {numeral(best.value)}. {verdict}"

    return Explorer(
        draw,
        "One table of gains three times, with the caps that each method picks and their total.",
        {
            "dip": controls.slider("Gain G₁ at cap 1", 0, -2, 6),
            "peak": controls.slider("Gain G₁ at cap 2", 4, -2, 6),
            "last": controls.slider("Gain G₂ at cap 2", -5, -6, 6),
        },
        columns=3,
        height=3.0,
    )


def _pooling(values: Floats, weights: Floats) -> list[Floats]:
    """The values after each merger of the first two neighbouring pools that are out of order."""
    stages, pool = [values], np.arange(values.size)
    while (falls := np.flatnonzero(np.diff(stages[-1]) < 0)).size:
        pool[pool == pool[falls[0] + 1]] = pool[falls[0]]
        members = pool == pool[falls[0]]
        stages.append(
            np.where(members, np.average(values[members], weights=weights[members]), stages[-1])
        )
    return stages


def iron_the_values() -> Explorer:
    """The virtual values of the paper's market, pooled one merger at a time."""
    base = paper_market()
    overage = base.overage(base.grid)[0]

    def draw(axes: list[Axes], mergers: int, pi: int, z: float) -> str:
        market = base.replace(overage_fee=pi, capacity_cost=z)
        raw, weights = pricing.virtual_values(market), market.types.weight[ordering.order(market)]
        stages = _pooling(raw, weights)
        left = max(len(stages) - 1 - mergers, 0)
        values = stages[-1 - left]
        caps = market.grid[(values[:, None] * overage + z * market.grid).argmin(axis=1)]
        theory.by_rank(
            axes[0],
            raw,
            "Virtual values r",
            "RMB/GB",
            marks.stable_limits(-100, 100, raw),
            SKY,
            "before ironing",
        )
        edges = np.repeat(np.arange(1, 17), 2) + [-0.5, 0.5] * 16
        axes[0].plot(edges, np.repeat(values, 2), color=INK, label="ironed so far")
        falls = caps < np.maximum.accumulate(caps)
        theory.by_rank(axes[1], caps, "Best cap for each value", CAP, (-0.25, 8), PALE)
        marks.dots(
            axes[1],
            1 + np.flatnonzero(falls),
            caps[falls],
            marker="X",
            color=WINE,
            label="below an earlier cap",
        )
        if left:
            return f"The values still fall in places: {count(left, 'merger')} to go."
        return (
            f"After {count(len(stages) - 1, 'merger')} the values never fall. The caps are "
            f"optimal, and make {count(np.unique(caps).size, 'plan')}."
        )

    return Explorer(
        draw,
        "Sixteen virtual values with their ironed level, and the cap that each level calls for.",
        {
            "mergers": controls.slider("Mergers so far", 0, 0, 9),
            "pi": controls.overage_fee(high=60),
            "z": controls.capacity_cost(),
        },
    )
