"""The controls of `your_market`."""

from typing import Any

import ipywidgets as widgets

from ... import contest
from ...readers.words import DAYS
from ..kit import controls

ROLES = "form", "usage", "survey"
COSTS = {"pi": "Overage fee π", "c": "Operating cost c", "z": "Capacity cost z"}
BOXES = {
    "usage": ("column", "unit", "per", "user", "date", "decimal", "sheet", "encoding"),
    "survey": ("valuation", "substitutability", "amount", "scale", "decimal", "sheet", "encoding"),
}
HEADERS = "column", "user", "date", "valuation", "substitutability", "cap"
FOUND = {"as found": ""}
LISTS: dict[str, dict[str, Any]] = {
    "unit": {unit: unit for unit in ("KB", "MB", "GB")},
    "per": {period: period for period in DAYS},
    "decimal": {". (point)": ".", ", (comma)": ","},
    "amount": {f"money per {size:g} GB": size for size in (0.001, 0.1, 0.5, 1, 5, 10)},
    "scale": {f"out of {top}": top for top in (1, 5, 7, 10, 100)},
}
VIEWS = {
    "the menu": "menu",
    "who takes what": "people",
    "demand": "demand",
    "mechanisms": "mechanisms",
}


def cost_label(name: str, typed: bool) -> str:
    """A cost is called assumed until someone types it."""
    return f"{name} (per GB)" if typed else f"{name.split()[0]} {name[-1]}, assumed"


def make_controls(has_form: bool) -> tuple[dict[str, Any], dict[str, Any]]:
    """The controls in sight, and those in the drawer."""
    names = contest.PAPER, contest.ONE_PLAN, contest.MENU_ALIKE, contest.MENU_OWN
    short = {name.removeprefix("menu, "): name for name in names}  # to fit a narrow list
    files = {role: controls.upload(f"{role.capitalize()} file") for role in BOXES}
    shown = {
        "form": controls.upload("Upload form"),
        **({} if has_form else files),
        "design": controls.choice("Design", {"what tests best": ""} | short),
        "plans": controls.slider("Most plans", 3, 2, 5),
        "view": controls.choice("Show", VIEWS, 0 if has_form else 3),
        "mechanism": controls.mechanism(),
        "currency": controls.text("Currency", "such as EUR"),
        **{key: controls.amount(cost_label(name, False), 0) for key, name in COSTS.items()},
        "discount": controls.amount("Discount on fees", 0),
    }
    shown["currency"].value = "RMB"
    folded = {
        **(files if has_form else {}),
        "groups": controls.groups(),
        **{
            f"{role}_leave_out": controls.text(f"{role.capitalize()}: rows to leave out", "none")
            for role in ROLES
        },
        "step": controls.grid_step(),
        "maximum": controls.text("Usage: maximum (GB)", "the largest month"),
        "fitted": controls.choice(
            "Usage file: demand to design for", {"as observed": False, "fitted log-normal": True}
        ),
        **{f"{role}_{name}": _box(role, name) for role, boxes in BOXES.items() for name in boxes},
        "form_cap": _box("form", "cap"),
        "form_blank": controls.choice("Form: unreadable months", {"list": False, "blank": True}),
    }
    return shown, folded


def _box(role: str, name: str) -> Any:
    """The control for one argument of a reader. Lists of headers are filled from the file."""
    label = f"{role.capitalize()}: {name}"
    if name == "column":
        return widgets.SelectMultiple(description="Usage: columns", rows=3)
    if name in HEADERS or name in LISTS:
        return controls.choice(label, FOUND | LISTS.get(name, {}))
    return controls.text(label, "as found")
