"""The course's pictures. Each function takes an `ax` and results, and solves nothing."""

from .diagrams import balance_chain, course_map, plan_line, steps
from .goods import plans_sold, who_buys, who_shares
from .menus import choices, menu, type_shares
from .page import panels, show, table
from .people import contest
from .rents import beyond, chain, rent_flows, rent_ledger
from .results import outcomes, plans
from .solutions import screening
from .style import use_style
from .theory import by_rank, constraints, envy, order, sandwich, staircase
from .usage import demand, mirror, months, overage

__all__ = [
    "balance_chain",
    "beyond",
    "by_rank",
    "chain",
    "choices",
    "constraints",
    "contest",
    "course_map",
    "demand",
    "envy",
    "menu",
    "mirror",
    "months",
    "order",
    "outcomes",
    "overage",
    "panels",
    "plan_line",
    "plans",
    "plans_sold",
    "rent_flows",
    "rent_ledger",
    "sandwich",
    "screening",
    "show",
    "staircase",
    "steps",
    "table",
    "type_shares",
    "use_style",
    "who_buys",
    "who_shares",
]
