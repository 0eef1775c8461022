"""Pictures of the tables that `mnocontract.studies` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from .marks import annotate, bars, categories, dots, labels, zero_line
from .style import GREEN, GREY, INK, MECHANISMS, MONEY, PALE, SAND, WINE

if TYPE_CHECKING:
    import pandas as pd

NAMES = {
    "operating_cost": "operating cost c (RMB/GB)",
    "capacity_cost": "capacity cost z (RMB/GB)",
    "overage_fee": "overage fee π (RMB/GB)",
    "groups": "groups in each dimension",
    "profit": "Profit",
    "user_payoff": "Users' payoff",
}


def plans(ax: Axes, sweep: pd.DataFrame, column: str) -> None:
    """The "cap" or the "fee" of each type, from `studies.sweep_plans`. Pooled types overlap.

    Parameters
    ----------
    ax : Axes
    sweep : DataFrame
    column : str
    """
    parameter = str(sweep.columns[0])
    lines = sweep.pivot(index=parameter, columns="type", values=column)
    ranked = lines.mean().sort_values().index
    ax.plot(lines.index, lines, color=PALE, linewidth=1.5, label="other types")
    ax.plot(lines.index, lines[ranked[-1]], color=GREEN, label="top plan")
    if ranked.size > 2:  # the smallest plan that is above the bottom one
        above = ranked[lines.mean()[ranked] > lines.mean().min() + 0.2 * np.ptp(lines.mean())]
        ax.plot(lines.index, lines[above[:1]], "--", color=WINE, label="small plan")
    ax.plot(lines.index, lines[ranked[0]], ":", color=INK, label="bottom plan")
    zero_line(ax)
    unit = "GB" if column == "cap" else "RMB"
    annotate(ax, f"{column.capitalize()}s", NAMES.get(parameter, parameter), unit)


def outcomes(ax: Axes, study: pd.DataFrame, column: str) -> None:
    """The "profit" or "user_payoff" of `studies.scenarios` or `studies.groupings`.

    Parameters
    ----------
    ax : Axes
    study : DataFrame
    column : str
    """
    parameter = str(study.columns[0])
    singles = {"one plan for all": (GREY, "x"), "one plan, may decline": (GREEN, "D")}
    styles = {f"menu, {style['label']}": style for style in MECHANISMS} | {
        name: {"color": color, "marker": marker, "linestyle": ":"}
        for name, (color, marker) in singles.items()
    }
    for name, rows in study.groupby("scenario", sort=False):
        ax.plot(rows[parameter], rows[column], **styles[str(name)] | {"label": name})
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    annotate(ax, NAMES.get(column, column), NAMES.get(parameter, parameter), MONEY)


def claims(ax: Axes, rows: pd.DataFrame, title: str) -> None:
    """Our value over the paper's, for rows of `studies.paper_claims`. Arrows are off the scale."""
    ratio, y = (rows["ours"] / rows["paper"]).to_numpy(), np.arange(len(rows))
    bars(ax, 1, len(rows), -0.5, width=0.5, color="#fbeccc")
    bars(ax, 1, len(rows), -0.5, width=0.2, color="#bfe3d8")
    for verdict, color, marker in (
        ("matches", GREEN, "o"),
        ("close", SAND, "D"),
        ("differs", WINE, "X"),
        ("not comparable", GREY, "s"),
    ):
        these = (rows["verdict"] == verdict).to_numpy() & (ratio >= 0) & (ratio <= 2.5)
        dots(ax, ratio[these], y[these], color=color, marker=marker, label=verdict)
    for beyond, x, marker in (ratio < 0, 0.05, "<"), (ratio > 2.5, 2.45, ">"):
        if beyond.any():
            dots(ax, np.full(beyond.sum(), x), y[beyond], color=WINE, marker=marker)
    for row in y[np.isnan(ratio)]:
        labels(ax, 1, row, ["base too small"], color=INK)
    categories(ax, list(rows["claim"]), sideways=True)
    ax.set_xticks([0, 1, 2])
    annotate(ax, title, "ours ÷ the paper's", "", (-0.08, 2.55))
