"""Turn a column of cells into numbers, whichever decimal mark it uses."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._inputs import LARGEST, Floats, Indices
from .words import MONEY, SIZE, quote, tidy

MISSING = {"", "na", "n/a", "nan", "null"}
UNIT = rf"%|{SIZE}|(?:{MONEY}s?)? ?(?:(?:/|per) ?{SIZE})?"
CELL = re.compile(
    rf"({MONEY}?) ?([+-]?[.,]?\d(?:[\d.,']| (?=\d))*+(?:e[+-]?\d+)?) ?({UNIT})", re.I | re.A
)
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

    header: str
    rows: Indices  # as a spreadsheet numbers them
    values: Floats
    units: dict[str, list[int]]  # for each unit written in a cell, the positions that carry it
    cells: Sequence[str] = ()

    @property
    def bare(self) -> NDArray[np.bool_]:
        """Where a number has no unit beside it."""
        bare = ~np.isnan(self.values)
        for positions in self.units.values():
            bare[positions] = False
        return bare

    def error(self, i: int, problem: str) -> ValueError:
        """An error about the cell at position `i`."""
        text = self.cells[i] if self.cells else f"{self.values[i]:.15g}"
        return ValueError(f"Row {self.rows[i]} of {quote(self.header)}: {quote(text)} {problem}")

    def refuse(self, bad: NDArray[np.bool_], problem: str) -> None:
        """Raise an error about the first `bad` cell, if there is one."""
        if bad.any():
            raise self.error(int(bad.argmax()), problem)

    def check_range(self) -> None:
        """Refuse what no usage, valuation or share can be."""
        self.refuse(self.values < 0, "is negative; correct the cell or leave it blank.")
        self.refuse(self.values > LARGEST, "is too large; correct the cell or leave it blank.")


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
    header: str, rows: Indices, cells: Sequence[str], decimal: str | None, argument: str
) -> Column:
    """Read every cell. One like 1,234 follows the decimal mark that the others show."""
    column = Column(header, rows, np.full(len(cells), np.nan), {}, cells)
    with_comma = column.values.copy()  # the second reading, of cells that have two
    shown: set[str] = set()
    for i, cell in enumerate(cells):
        text = tidy(cell)
        if text.lower() in MISSING:
            continue
        match = CELL.fullmatch(text)
        found = readings(match[2]) if match else {}
        if not match or not found:
            raise column.error(
                i,
                "is not a number in a known unit; correct the cell or leave it blank."
                + (f" If the header is the wrong one, pass {argument}=." if i < 3 else ""),
            )
        if isinstance(cell, Stored):
            found = {".": found["."]}
        elif decimal:
            if decimal not in found:
                raise column.error(i, f"does not fit decimal={decimal!r}; correct one of them.")
            found = {decimal: found[decimal]}
        elif len(found) == 1:
            shown.update(found)
        elif found["."] != found[","]:
            with_comma[i] = found[","]
        column.values[i] = next(iter(found.values()))
        if unit := f"{match[1]} {match[3]}".strip():
            column.units.setdefault(unit, []).append(i)

    unsure = ~np.isnan(with_comma)
    if shown == {","}:
        column.values[unsure] = with_comma[unsure]
    elif shown != {"."}:
        mixed = "the column mixes both decimal marks, so retype it with one."
        cure = mixed if shown else "pass decimal='.' or decimal=','."
        column.refuse(unsure, f"may hold a decimal mark or a thousands separator; {cure}")
    return column
