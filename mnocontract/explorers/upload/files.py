"""What the uploaded files hold, and what is doubtful in them."""

import os
from collections.abc import Mapping
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ... import _inputs, contest, samples
from ..._display import count, plain
from ..._inputs import Floats
from ...readers import reading, table
from ...readers.options import Options
from ...readers.report import BadCellsError, Cell

DRAWER = "Reading options"
MOST_PEOPLE = 500  # in a contest; a larger survey is sampled


class Reading(NamedTuple):
    """One file. Its `data` can be used unless there are `bad` cells; `outliers` are kept in it."""

    data: Any
    name: str
    notes: list[str]
    bad: list[Cell]
    outliers: list[Cell]
    left_out: list[int]
    columns: Any  # what was read, as `readers.describe` gives it


class File:
    """One of the inputs. It is read again only when the file or an option changes."""

    def __init__(self, kind: str, default: Any) -> None:
        self._kind, self._default = kind, default
        self._key: Any = None

    def headers(self, upload: tuple[Any, ...], options: Mapping[str, Any]) -> list[str]:
        """The headers to offer in a list."""
        known: dict[str, Any] = {key: options[key].strip() or None for key in ("sheet", "encoding")}
        return table.headers(Options(upload or self._default, **known), self._kind)

    def read(self, upload: tuple[Any, ...], options: Mapping[str, Any]) -> Reading:
        """Read the upload, or else the default. `options` holds the value of each control."""
        source = upload or self._default
        sample = isinstance(source, Path) and source.parent == samples.FORM.parent
        given = {key: value for key, value in options.items() if value and str(value).strip()}
        if (upload, given) != self._key:
            name = "synthetic sample" if sample else _name(source)
            try:
                self._reading = self._read(source, name, dict(given))
            except (ValueError, TypeError) as error:
                said = f"{self._kind.capitalize()}, {name}: {error}{advice(str(error))}"
                raise ValueError(said) from error
            self._key = upload, given
        return self._reading

    def _read(self, source: Any, name: str, options: dict[str, Any]) -> Reading:
        def read(rows: list[int], cells: list[tuple[int, str]]) -> reading.Reading:
            settled = Options(source, leave_out=rows, blank=cells, overrule=True, **options)
            return reading.Reading(settled, self._kind)

        left_out, blank = rows_in(options.pop("leave_out", "")), options.pop("blank", False)
        bad: list[Cell] = []
        try:
            found = read(left_out, [])
        except BadCellsError as error:  # read on without them, so that outliers show up too
            found = read(error.still_out, error.blank)
            bad = [cell for cell in error.cells if not (blank and cell[:2] in error.blank)]
            if blanked := len(error.cells) - len(bad):
                found.notes.append(f"{count(blanked, 'unreadable month')} taken as blank.")
        outliers = found.warning.cells if found.warning else []
        return Reading(found.data, name, found.notes, bad, outliers, left_out, found.summary())


def _with_unit(role: str, value: float) -> str:
    """A value as it was read, in a unit that need not be the file's."""
    if role == "substitutability":
        return f"{value:.0%}"
    return f"{plain(value, 3)} {'per GB' if role == 'valuation' else 'GB'}"


def what_was_read(readings: Mapping[str, Reading]) -> str:
    """An HTML table with a column for each that was read."""
    columns = [row for each in readings.values() for row in each.columns.itertuples()]
    lines = {
        "Read as": [row.Index.replace("_", " ") for row in columns],
        "Header": [row.header for row in columns],
        "Unit, period": [f"{row.unit}, {row.period}".removesuffix(", –") for row in columns],
        "Count, median": [
            f"{row.count:,}, {_with_unit(row.Index, row.median)}" if row.count else "0"
            for row in columns
        ],
    }
    rows = (
        f'<tr><th scope="row">{name}</th>'
        + "".join(f'<td title="{escape(text)}">{escape(text)}</td>' for text in texts)
        for name, texts in lines.items()
    )
    return (
        f'<table class="mno-read tex2jax_ignore mathjax_ignore">{"</tr>".join(rows)}</tr></table>'
    )


def _name(source: Any) -> str:
    if isinstance(source, str | os.PathLike):
        return Path(source).name
    return str(source[0]["name"]) if isinstance(source, tuple) else "your file"


def line_for(cell: Cell, verdict: str = "") -> str:
    """A cell in question, with its long header last, so that a narrow screen shows what matters."""
    if not cell.column:
        return f"{cell}{verdict}"
    text, column = (s if len(s) <= 40 else f"{s[:39]}…" for s in (cell.text, cell.column))
    return f"Row {cell.row}: “{text}” {cell.reason}{verdict} ({column})"


def advice(message: str) -> str:
    """Where to put an argument, if `message` asks for one."""
    return f" Choose it under “{DRAWER}”." if "=" in message else ""


def rows_in(text: str) -> list[int]:
    """The row numbers in a box.

    >>> rows_in("7, 3 12")
    [3, 7, 12]
    """
    try:
        return sorted({int(word) for word in text.replace(",", " ").split()})
    except ValueError:
        raise ValueError(
            f"the rows to leave out are {text!r}; type row numbers, such as 7, 12."
        ) from None


def the_class(readings: dict[str, Reading], maximum: str) -> tuple[Any, Floats, list[str]]:
    """The people who enter the contest, all the months of use, and what was done to them."""
    form, notes = (readings.get("form") or readings["survey"]).data, []
    if len(form) > MOST_PEOPLE:
        notes.append(f"The contest uses a random {MOST_PEOPLE} of the {len(form):,} people.")
        form = form.sample(MOST_PEOPLE, random_state=0)
    reported, form = contest.months_of(form), contest.uncensored(form)
    if cut := int((contest.months_of(form) > reported).sum()):
        notes.append(f"Demand was estimated for {count(cut, 'month')} at a present cap.")
    used = contest.months_of(form) if "form" in readings else readings["usage"].data
    months = used[~np.isnan(used)]
    if not months.size:
        raise ValueError("The form has no month of use; upload it as a survey instead.")
    if used.ndim == 2 and (silent := np.isnan(used).all(axis=1).sum()):
        notes.append(f"The class's demand stands in for {count(silent, 'row')} with no month.")
    if maximum.strip():
        most = _maximum(maximum)
        if above := np.count_nonzero(months > most):
            notes.append(f"{above:,} of {months.size:,} months are counted as {most:g} GB.")
        months = months.clip(max=most)
        form = form.assign(**form.filter(like="month_").clip(upper=most))
    return form, months, notes


def _maximum(text: str) -> float:
    try:
        return _inputs.number("maximum", float(text), positive=True)
    except ValueError:
        raise ValueError(f"maximum is {text!r}; type a number of GB, such as 20 or 7.5.") from None
