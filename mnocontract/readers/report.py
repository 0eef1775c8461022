"""What a reader tells its caller about single cells: in words, and as data."""

from collections.abc import Sequence
from typing import NamedTuple

from .words import quote

SHOWN = 50  # cells in a message
MOST = 1000  # cells carried as data; with more, the fault is not in single cells


class Cell(NamedTuple):
    """A cell in question. Where the fault is in a whole row, `column` is empty."""

    row: int  # as a spreadsheet numbers it
    column: str
    text: str
    reason: str

    def __str__(self) -> str:
        where = f" of {quote(self.column)}: {quote(self.text)}" if self.column else ""
        return f"Row {self.row}{where} {self.reason}"


def lines(cells: Sequence[Cell]) -> list[str]:
    """A sentence for each of the first `cells`."""
    more = f"{len(cells) - SHOWN:,}" if len(cells) <= MOST else "many"
    return [*map(str, cells[:SHOWN])] + [f"There are {more} more."] * (len(cells) > SHOWN)


class BadCellsError(ValueError):
    """Some `cells` cannot be read. Pass its `leave_out` to the reader to go on without their rows.

    Its `blank` lists the cells that could be emptied instead, so that those people are kept.
    """

    def __init__(
        self,
        cells: Sequence[Cell],
        left_out: Sequence[int] = (),
        blanked: Sequence[tuple[int, str]] = (),
        optional: Sequence[str] = (),
    ) -> None:
        self.cells, self.leave_out = list(cells), sorted({*left_out, *(x.row for x in cells)})
        lost = {cell.row for cell in cells if cell.column not in optional}
        spare = [cell[:2] for cell in cells if cell.row not in lost]
        self.blank, self.still_out = [*blanked, *spare] * bool(spare), sorted({*left_out, *lost})

    def __str__(self) -> str:
        advice = f"Correct the file, or go on without those rows: pass leave_out={self.leave_out}."
        if 0 < len(self.blank) <= SHOWN:
            rows = f" and leave_out={self.still_out}" * bool(self.still_out)
            advice += f"\nOr, to lose only single months, pass blank={self.blank}{rows}."
        return "\n".join([*lines(self.cells), advice])


class ReadWarning(UserWarning):
    """The `notes` on what was assumed or left out, and the doubtful `cells`, which were kept."""

    def __init__(
        self, notes: Sequence[str], cells: Sequence[Cell] = (), left_out: Sequence[int] = ()
    ) -> None:
        self.notes, self.cells = list(notes), list(cells)
        self.leave_out = sorted({*left_out, *(cell.row for cell in cells)})

    def __str__(self) -> str:
        advice = f"Those rows were kept. To go on without them, pass leave_out={self.leave_out}."
        parts = [" ".join(self.notes), *lines(self.cells), advice * bool(self.cells)]
        return "\n".join(filter(None, parts))
