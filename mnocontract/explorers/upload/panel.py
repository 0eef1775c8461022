"""How `your_market` answers an upload: it lists doubtful rows, and assumes costs to suit."""

from html import escape
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from ... import samples
from ..._display import count, money
from ...demand import Demand
from ...market import Market
from ...users import UserTypes
from ..kit import Explorer, Readout
from ..lesson_09 import automatic_step
from .files import DRAWER, File, Reading, advice, line_for, rows_in, the_class, what_was_read
from .layout import BOXES, COSTS, FOUND, HEADERS, ROLES, cost_label, make_controls
from .results import Results

PAPER_COSTS = {"pi": 30.0, "c": 5.0, "z": 0.9}
MOST_CAPS = 2_000
MOST_LISTED = 200  # doubtful cells on the screen
LIST = (
    '<ul tabindex="0" class="tex2jax_ignore mathjax_ignore" style="max-height: 4em; margin: 0; '
    'overflow: auto; padding-left: 1.2em; line-height: 1.33; overflow-wrap: anywhere">{}</ul>'
)


class Panel(Explorer):
    """An explorer that also lists doubtful rows, and assumes the costs that nobody has typed."""

    def __init__(self, form: Any) -> None:
        self._has_form = form is not None
        self._files = {
            "form": File("form", form),
            "usage": File("usage", samples.USAGE),
            "survey": File("survey", samples.SURVEY),
        }
        self._uploads: dict[str, Any] = dict.fromkeys(ROLES, ())
        self._typed: set[str] = set()
        self._doubtful: dict[str, list[int]] = {}
        self._solved: tuple[Any, ...] = (None,)
        self._offered: dict[str, Any] = {}
        self._columns = widgets.HTML()
        self._list = widgets.HTML(layout={"flex": "1 1 0", "min_width": "0", "margin": "0 6px"})
        self._button = widgets.Button(button_style="warning", layout={"width": "auto"})
        self._button.on_click(lambda _: self._leave_out())
        self._notice = widgets.HBox([self._list, self._button]).add_class("mno-notice")

        shown, folded = make_controls(self._has_form)
        self.controls = shown | folded
        self._first_costs = self._costs = self._assumed(self._read())
        self._fill(self._costs)
        super().__init__(
            self._paint,
            "The tested profit of each design, beside the chosen menu or another view.",
            shown,
            folded={DRAWER + ", and two separate files" * self._has_form: folded},
            height=2.8,
            slow=True,
        )
        self.children = [*self.children[:-2], self._columns, self._notice, *self.children[-2:]]

    def _read(self) -> dict[str, Reading]:
        """The form, or the two files: whichever was uploaded last."""
        values = {key: control.value for key, control in self.controls.items()}

        def boxes(role: str) -> dict[str, Any]:
            return {name: values[f"{role}_{name}"] for name in BOXES[role]}

        options = {role: boxes(role) for role in BOXES}
        if values["form"] or (self._has_form and not values["usage"] and not values["survey"]):
            filled = {name: value for name, value in options["survey"].items() if value}
            more = {
                "cap": values["form_cap"],
                "blank": values["form_blank"],
                "user": "",
                "date": "",
            }
            options = {"form": options["usage"] | filled | more}
        for role, chosen in options.items():
            self._offer_headers(role, values[role], chosen)
        return {
            role: self._files[role].read(
                values[role], x | {"leave_out": values[f"{role}_leave_out"]}
            )
            for role, x in options.items()
        }

    def _offer_headers(self, role: str, upload: Any, chosen: dict[str, Any]) -> None:
        """Fill the lists of headers from the file, before a fault in it can stop the reading."""
        key = role, upload, chosen["sheet"], chosen["encoding"]
        parts = ROLES if role == "form" else [role]
        if self._offered.get(parts[-1]) != key:
            self._offered |= dict.fromkeys(parts, key)
            headers = {text: text for text in self._files[role].headers(upload, chosen)}
            self._paused = True
            for name, control in self.controls.items():
                part, _, argument = name.partition("_")
                if part in parts and argument in HEADERS:
                    control.options = [
                        *(headers if argument == "column" else FOUND | headers).items()
                    ]
                    control.index = () if argument == "column" else 0
            self._paused = False

    def _assumed(self, readings: dict[str, Reading]) -> dict[str, float]:
        """π is the median valuation, and c and z stand to it as they do in the paper."""
        if "survey" in readings and not self.controls["survey"].value:
            return PAPER_COSTS
        valuation = (readings.get("form") or readings["survey"]).data["valuation"]
        typical = float(f"{valuation.median() or valuation.mean() or 1:.2g}")
        return {key: float(f"{typical * cost / 30:.2g}") for key, cost in PAPER_COSTS.items()}

    def _fill(self, values: dict[str, Any]) -> None:
        """Set controls without drawing."""
        self._paused = True
        for key, value in values.items():
            self.controls[key].value = value
        self._paused = False

    def _make_way(self) -> None:
        """A new upload replaces what it competes with, and starts from the best design."""
        for role in ROLES:
            upload = self.controls[role].value
            if upload and upload is not self._uploads[role]:
                rivals = dict.fromkeys(BOXES if role == "form" else ["form"], ())
                parts = ROLES if role == "form" or self._uploads["form"] else [role]
                lists = [f"{part}_{name}" for part in parts for name in BOXES.get(part, ["cap"])]
                self._fill({name: () if name == "usage_column" else "" for name in lists})
                self._fill({**rivals, f"{role}_leave_out": "", "design": ""})
                if role == "form":
                    self._fill({"view": "menu"})
            self._uploads[role] = upload

    def _assume_costs(self, readings: dict[str, Reading]) -> None:
        self._typed |= {key for key in COSTS if self.controls[key].value != self._costs[key]}
        self._costs = self._assumed(readings)
        self._fill({key: cost for key, cost in self._costs.items() if key not in self._typed})
        for key, name in COSTS.items():
            self.controls[key].description = cost_label(name, key in self._typed)

    def _paint(self, axes: list[Axes], **_: Any) -> Readout:
        self._make_way()
        self._announce({}, [])
        readings = self._read()
        self._assume_costs(readings)
        self._announce(readings, [])
        for role, each in readings.items():
            if each.bad:
                raise ValueError(
                    f"{role.capitalize()}, {each.name}: {count(len(each.bad), 'cell')} cannot be "
                    f"read. Leave the rows out with the button, or correct the file."
                    + advice(" ".join(cell.reason for cell in each.bad))
                )
        v = {key: control.value for key, control in self.controls.items()}
        form, months, notes = the_class(readings, v["maximum"])
        step = v["step"] or automatic_step(months, 100 if "form" in readings else 50)
        if months.max() > MOST_CAPS * step:
            raise ValueError(
                f"Steps of {step:g} GB up to {months.max():g} GB make over {MOST_CAPS:,} caps. "
                f"Choose a larger grid step, or type a maximum, under “{DRAWER}”."
            )
        estimate = Demand.fit_lognormal if v["fitted"] else Demand.from_samples
        market = Market(
            estimate(months, step), UserTypes([1], [1]), v["mechanism"], v["pi"], v["c"], v["z"]
        )
        middle = form["valuation"].median()
        if middle and not v["c"] < middle < 20 * v["pi"]:
            notes.append(
                f"The median valuation is {money(middle)}: are π, c and z in the survey's currency?"
            )
        self._announce(readings, notes)

        terms = [v[key] for key in (*COSTS, "mechanism", "plans", "groups", "fitted", "maximum")]
        key = [id(each) for each in readings.values()], step, terms
        if key != self._solved[0]:  # the readings are kept too, so that their ids stay their own
            self._solved = key, Results(market, form, v["plans"], v["groups"]), readings
        said = self._solved[1].show(
            axes, months, v["design"], v["view"], v["discount"], v["currency"].strip()
        )
        sources = " ".join(
            f"{role.capitalize()}: {each.name}, {count(len(each.data), 'row')}."
            for role, each in readings.items()
        )
        return said._replace(text=f"{sources} {said.text}")

    def _announce(self, readings: dict[str, Reading], notes: list[str]) -> None:
        """List the bad and the outlying cells, and all else that was noted, above the picture."""
        lines, self._doubtful = [], {}
        for role, each in readings.items():
            where = f"{role.capitalize()}: " * (len(readings) > 1)
            lines += [where + line_for(cell) for cell in each.bad]
            lines += [where + line_for(cell, " It is kept for now.") for cell in each.outliers]
            if rows := {cell.row for cell in each.bad + each.outliers}:
                self._doubtful[role] = sorted(rows)
        if len(lines) > MOST_LISTED:
            lines[MOST_LISTED:] = [f"… and {len(lines) - MOST_LISTED:,} more."]
        for role, each in readings.items():
            if each.left_out:
                rows_out = ", ".join(map(str, each.left_out))
                lines.append(f"{role.capitalize()} rows left out: {rows_out} (see “{DRAWER}”).")
            lines += each.notes
        items = "".join(f"<li>{escape(line)}</li>" for line in lines + notes)
        self._columns.value = what_was_read(readings) if readings else ""
        self._list.value = items and LIST.format(items)
        total = sum(map(len, self._doubtful.values()))
        self._button.description = f"Leave out {count(total, 'row')}"
        self._button.layout.display = None if total else "none"
        self._notice.layout.display = None if items else "none"

    def _leave_out(self) -> None:
        boxes = {f"{role}_leave_out": rows for role, rows in self._doubtful.items()}
        self.set(
            **{
                box: ", ".join(map(str, sorted({*rows_in(self.controls[box].value), *rows})))
                for box, rows in boxes.items()
            }
        )

    def reset(self) -> None:
        """Go back to the first class, with its assumed costs."""
        self._typed, self._costs = set(), self._first_costs
        super().reset()
