"""Turn a column of cells into numbers, whichever decimal mark it uses."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._inputs import Floats, Indices
from .report import MOST, Cell
from .words import MONEY, SIZE, quote, tidy

MISSING = {"", "na", "n/a", "nan", "null", "(空)", "(跳过)"}  # the last two are Wenjuanxing's
UNSURE = "may hold a decimal mark or a thousands separator"
UNIT = rf"%|{SIZE}|(?:{MONEY}s?)? ?(?:(?:/|per) ?{SIZE})?"
CELL = re.compile(
    rf"({MONEY}?) ?([+-]?[.,]?\d(?:[\d.,']| (?=\d))*+(?:e[+-]?\d+)?) ?({UNIT})", re.I | re.A
)
# What people type after a number, and its standard spelling.
TYPED = {
    r"\.$": "",
    r"(?<=[bgs]) ?(/|per|a) ?(month|mo|月)$": "",
    r"(?<=\d) ?(个 ?gb?|g|gigs?)$": " GB",
    r"(?<=\d) ?兆$": " MB",
    r" ?per ?cent$": "%",
}
# A whole part, plain or in groups of three, then the decimal mark.
SPELLING = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d?\d?([{other} ']\d\d\d)+)([{mark}]\d*)?([eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}


class Stored(str):
    """A number that a workbook holds as a number, so its decimal mark is surely a point."""


@dataclass
class Column:
    """One column of a table. A blank answer is NaN."""

    role: str  # its name in the result
    header: str
    rows: Indices  # as a spreadsheet numbers them
    values: Floats
    cells: Sequence[str] = ()
    units: dict[str, list[int]] = field(default_factory=dict)  # the positions that carry each
    # Positions and the reason. A fault stops the reading, and a doubtful cell is only named.
    faults: list[tuple[Indices, str]] = field(default_factory=list)
    doubtful: list[tuple[Indices, str]] = field(default_factory=list)
    mark: str = ""  # the decimal mark, if the cells show one
    unit: str = ""
    period: str = "–"

    @property
    def bare(self) -> NDArray[np.bool_]:
        """Where a number has no unit beside it."""
        bare = ~np.isnan(self.values)
        for positions in self.units.values():
            bare[positions] = False
        return bare

    def refuse(self, where: ArrayLike, reason: str) -> None:
        """Note a fault in the cells at `where`, a mask or a list of positions."""
        self.faults.append((_positions(where), reason))

    def query(self, where: ArrayLike, reason: str) -> None:
        """Note that the cells at `where` are doubtful."""
        self.doubtful.append((_positions(where), reason))

    def blank(self, where: ArrayLike) -> None:
        """Take the cells at `where` as empty."""
        self.values[at := _positions(where)] = np.nan
        self.faults = [(np.setdiff1d(each, at), why) for each, why in self.faults]
        self.units = {unit: np.setdiff1d(each, at).tolist() for unit, each in self.units.items()}

    def listed(self, found: list[tuple[Indices, str]], kept: NDArray[np.bool_]) -> list[Cell]:
        """The `found` faults or doubts in `kept` rows, with the first reason for each cell."""
        reasons = {i: why for at, why in reversed(found) for i in at[kept[at]][: MOST + 1]}
        return [self.cell(i, why) for i, why in reasons.items()]

    def cell(self, i: int, reason: str) -> Cell:
        """The cell at position `i`."""
        text = self.cells[i].strip() if self.cells else f"{self.values[i]:.15g}"
        return Cell(int(self.rows[i]), self.header, text, reason)


def _positions(where: ArrayLike) -> Indices:
    array = np.asarray(where)
    return np.flatnonzero(array) if array.dtype == bool else array.astype(np.intp)


def wild(values: Floats) -> NDArray[np.bool_]:
    """Where `values` are over ten times their 90th percentile, and cut off from the rest.

    Cut off means past a gap of a factor of two. An honest long tail has no such gap, however far
    it reaches in a large file. Zeros and blanks do not count, and fewer than five values prove
    nothing.

    >>> wild(np.array([4.5, 9, 900, 15, 0, 70])).tolist()
    [False, False, True, False, False, False]
    """
    sample = values[:: values.size // 100_000 + 1]  # plenty for a percentile
    if np.count_nonzero(sample > 0) < 5:
        return np.zeros(values.shape, dtype=bool)
    usual = np.quantile(sample[sample > 0], 0.9, method="lower")
    top = np.sort(np.append(usual, values[values > 5 * usual]))
    beyond = top[1:][(top[1:] > 10 * usual) & (top[1:] >= 2 * top[:-1])]
    return values >= beyond.min(initial=np.inf)


def is_number(cell: str) -> bool:
    """Whether `cell` looks like a number, perhaps with a unit."""
    return bool(CELL.fullmatch(tidy(cell)))


def readings(digits: str) -> dict[str, float]:
    """What `digits` means under each decimal mark that it fits.

    >>> readings("1,5"), readings("1,234")
    ({',': 1.5}, {'.': 1234.0, ',': 1.234})
    """
    found = {}
    for mark, other in ".,", ",.":
        if SPELLING[mark].fullmatch(digits):
            plain = digits.replace(other, "").replace(" ", "").replace("'", "")
            found[mark] = float(plain.replace(mark, "."))
    return found


def parse(
    role: str,
    header: str,
    rows: Indices,
    cells: Sequence[str],
    decimal: str | None,
    notes: list[str],
) -> Column:
    """Read every cell. One like 1,234 follows the decimal mark that the others show."""
    column = Column(role, header, rows, np.full(len(cells), np.nan), cells)
    with_comma = column.values.copy()  # the second reading, of cells that have two
    unread, unfit = np.zeros((2, len(cells)), dtype=bool)
    shown = Counter[str]()
    for i, cell in enumerate(cells):
        text = tidy(cell)
        if text.lower() in MISSING:
            continue
        match = CELL.fullmatch(text) or CELL.fullmatch(_respelled(text))
        found = readings(match[2]) if match else {}
        if not match or not found:
            unread[i] = True
            continue
        if isinstance(cell, Stored):
            found = {".": found["."]}
        elif decimal:
            unfit[i] = decimal not in found
            found = {decimal: found.get(decimal, np.nan)}
        elif len(found) == 1:
            shown.update(list(found))
        elif found["."] != found[","]:
            with_comma[i] = found[","]
        column.values[i] = next(iter(found.values()))
        if unit := f"{match[1]} {match[3]}".strip():
            column.units.setdefault(unit, []).append(i)
    column.refuse(unread, "is not one number in a known unit.")
    column.refuse(unfit, f"does not fit decimal={decimal!r}.")

    unsure = ~np.isnan(with_comma)
    sure = column.values[~unsure & (column.values > 0)]
    column.mark = decimal or "".join(shown) * (len(shown) == 1)
    other = column.values.copy() if column.mark == "," else with_comma
    if column.mark == ",":
        column.values[unsure] = with_comma[unsure]
    if column.mark and unsure.sum() > shown.total() and sure.size:
        # A few cells do not settle the mark for many, if it puts those far from the rest.
        gaps = [abs(np.log(np.median(x[unsure]) / np.median(sure))) for x in (column.values, other)]
        column.refuse(unsure & (gaps[0] > gaps[1]), f"{UNSURE}; pass decimal='.' or decimal=','.")
    elif not shown and unsure.any() and sure.size > 2 and np.median(sure) >= 1000:
        column.values[unsure] = np.maximum(column.values, with_comma)[unsure]
        notes.append(
            f"In {quote(header)}, cells like {quote(cells[int(unsure.argmax())])} were read as "
            "thousands, since the others are that large."
        )
    elif not column.mark:
        advice = "the column mixes both, so " * bool(shown) + "pass decimal='.' or decimal=','."
        column.refuse(unsure, f"{UNSURE}; {advice}")
    return column


def _respelled(text: str) -> str:
    for typed, standard in TYPED.items():
        text = re.sub(typed, standard, text, flags=re.I)
    return text
