"""The course's pictures. Each function takes an `ax` and results, and solves nothing."""

from .diagrams import steps
from .menus import choices, menu, type_shares
from .page import panels, show, table
from .results import outcomes, plans
from .style import use_style
from .theory import by_rank, constraints, envy, order, staircase
from .usage import demand, overage

__all__ = [
    "by_rank",
    "choices",
    "constraints",
    "demand",
    "envy",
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
]
