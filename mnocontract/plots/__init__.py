"""The course's pictures. Each function takes an `ax` and results, and solves nothing."""

from .diagrams import steps
from .menus import amounts, choices, menu, type_shares, welfare
from .page import panels, show, table
from .people import forecasts
from .results import outcomes, plans
from .style import MECHANISMS, use_style
from .theory import by_rank, constraints, envy, order, staircase
from .usage import demand, overage

__all__ = [
    "MECHANISMS",
    "amounts",
    "by_rank",
    "choices",
    "constraints",
    "demand",
    "envy",
    "forecasts",
    "menu",
    "order",
    "outcomes",
    "overage",
    "panels",
    "plans",
    "show",
    "staircase",
    "steps",
    "table",
    "type_shares",
    "use_style",
    "welfare",
]
