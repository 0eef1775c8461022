"""One visual language for the course. The colours are Okabe and Ito's and Paul Tol's, which
colour-blind readers can tell apart; markers, dashes and labels repeat what a colour says."""

from typing import Any

import matplotlib as mpl
from cycler import cycler

INK, GREY, PALE = "#1a1a1a", "#707070", "#dddddd"
GREEN, WINE, SAND, SKY = "#00805e", "#882255", "#e69f00", "#8fcdf0"
HATCHED: dict[str, Any] = {"hatch": "///", "edgecolor": INK}  # for the second series of bars

# Kept for the three mechanisms alone, in the order of κ.
MECHANISMS: tuple[dict[str, Any], ...] = (
    {"color": "#333333", "marker": "o", "linestyle": "-", "label": "traditional"},
    {"color": "#d55e00", "marker": "^", "linestyle": "--", "label": "cap first"},
    {"color": "#0072b2", "marker": "s", "linestyle": "-.", "label": "rollover first"},
)

CAP, FEE, MONEY = "cap Q (GB)", "fee Π (RMB)", "RMB per user per month"

SETTINGS: dict[Any, Any] = {
    "figure.facecolor": "white",  # opaque, so that labels show in a dark theme
    "figure.dpi": 100,
    "figure.constrained_layout.w_pad": 0.12,
    "figure.constrained_layout.h_pad": 0.07,
    "font.family": "DejaVu Sans",
    "font.size": 12.5,
    "axes.facecolor": "white",
    "axes.titlesize": 13,
    "axes.titleweight": "bold",
    "axes.titlepad": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.prop_cycle": cycler(color=[GREEN, WINE, SAND, SKY, GREY]),
    "xtick.labelsize": 12,
    "ytick.labelsize": 12,
    "lines.linewidth": 2.3,
    "lines.markersize": 7,
    "hatch.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 12,
    "legend.columnspacing": 1.5,
    "legend.handletextpad": 0.5,
}


def use_style() -> None:
    """Give every later Matplotlib figure the course's look."""
    mpl.rcParams.update(SETTINGS)
