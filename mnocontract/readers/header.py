"""Find the header among a file's first rows, and the wanted columns in it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, zip_longest

from .cells import UNIT, is_number
from .words import listing, quote, shorten, tidy, words

Row = Sequence[str]
HEAD = 100  # rows searched for the header
HINTED, LIKELY, SURE = 1, 2, 3


@dataclass(frozen=True)
class Field:
    """A wanted column. The patterns apply to a header spelled by `words`."""

    meaning: str
    argument: str
    given: str | None  # the header that the caller named
    likely: str  # a pattern found in a header that may be this field
    plain: str  # the words that a header which is surely this field consists of
    unlike: str = "(?!)"  # a pattern that rules a header out
    cell: str = "(?!)"  # a cell that gives the column away, whatever its header

    def rank(self, text: str, hinted: bool) -> int:
        """How surely `text` heads this field, or 0."""
        if self.given is not None:
            names = tidy(text), tidy(shorten(text.strip()))  # in full, or as a message shows it
            return SURE * (tidy(self.given).casefold() in map(str.casefold, names))
        name = words(text[:1000])
        cut = name.count("(") != name.count(")")  # split at the wrong separator
        if not name or cut or is_number(text) or re.search(self.unlike, name):
            return 0
        if not re.search(self.likely, name):
            return HINTED * hinted
        plain = all(re.fullmatch(self.plain, part) for part in re.findall(r"\w+", name))
        return SURE if plain and not is_unit(text) else LIKELY


@dataclass
class Header:
    """A row that names at least one field."""

    index: int
    row: Row
    candidates: list[list[int]]  # columns, for each field
    has_numbers: bool = False

    def columns(self, fields: Sequence[Field]) -> list[int]:
        """The one column of each field."""
        for field, found in zip(fields, self.candidates, strict=True):
            names = [self.row[j] for j in found]
            if not found:
                raise not_found(field, self.row)
            if len(found) > 1:
                distinct = len({tidy(name).casefold() for name in names}) > 1
                cure = f"pass {field.argument}= to choose" if distinct else "rename all but one"
                raise ValueError(
                    f"Several columns in row {self.index + 1} may hold the {field.meaning}: "
                    f"{listing(names)}; {cure}."
                )
        chosen = [found[0] for found in self.candidates]
        if len(set(chosen)) < len(chosen):
            arguments = " and ".join(f"{field.argument}=" for field in fields)
            raise ValueError(
                f"{quote(self.row[chosen[0]])} cannot hold both answers; "
                f"pass different headers as {arguments}."
            )
        return chosen


def filled(row: Row) -> list[str]:
    """The cells of `row` that are not empty."""
    return [cell for cell in row if cell.strip()]


def labels(row: Row) -> list[str]:
    """The cells of `row` that hold something other than a number."""
    return [cell for cell in filled(row) if not is_number(cell)]


def searched(head: Sequence[Row]) -> Sequence[Row]:
    """The rows in which to look for a header: fewer than `HEAD` if they are very wide."""
    return head[: sum(cells <= 50_000 for cells in accumulate(map(len, head)))]


def likeliest(head: Sequence[Row]) -> Row:
    """The row most like a header, when none names a field."""
    return max(filter(filled, searched(head)), key=lambda row: len(labels(row)), default=[])


def is_unit(cell: str) -> bool:
    """Whether `cell` is a unit alone, such as '(MB)'."""
    text = tidy(cell).strip("()[]")
    return bool(text and re.fullmatch(UNIT, text, re.I))


def find(head: Sequence[Row], fields: Sequence[Field]) -> Header | None:
    """The last row that names a field before that field's numbers start."""
    head = searched(head)
    hinted = [_hinted(head, field, alone=len(fields) == 1) for field in fields]
    header, taken = None, set[int]()
    for i, row in enumerate(head):
        if header and any(is_number(row[j]) for j in taken if j < len(row)):
            header.has_numbers = True
            break
        candidates, sure = [], False
        for field, last in zip(fields, hinted, strict=True):
            ranks = [field.rank(cell, i < last.get(j, 0)) for j, cell in enumerate(row)]
            least = LIKELY if max(ranks, default=0) >= LIKELY else HINTED
            candidates.append([j for j, rank in enumerate(ranks) if rank >= least])
            sure |= SURE in ranks
        named = set[int]().union(*candidates)
        if not named:
            continue
        if header and not sure:
            # The earlier row may be a title. But never let a bad first answer pass for a header.
            apart = not filled(head[i - 1])
            wider = len(filled(row)) > len(filled(header.row)) and named != taken
            if not (apart or wider) or any(map(is_number, row)):
                continue
        header, taken = Header(i, row, candidates), named
    return header


def _hinted(head: Sequence[Row], field: Field, alone: bool) -> dict[int, int]:
    """For each column whose cells suggest `field`, the last row that does so."""
    only = alone and all(len(filled(row)) <= 1 for row in head)
    hints = {}
    for j, cells in enumerate(zip_longest(*head, fillvalue="")):
        unsplit = only and any(re.search("[,;\t]", cell) and not is_number(cell) for cell in cells)
        for i, cell in enumerate(cells):
            telling = (only and not unsplit) or re.fullmatch(field.cell, tidy(cell).lower())
            if telling and is_number(cell):
                hints[j] = i
    return hints


def not_found(field: Field, row: Row) -> ValueError:
    """The error for a field that the likeliest header, `row`, does not name."""
    names = filled(row)
    if not names:
        return ValueError(f"The file is empty, at least to row {HEAD}; choose one with a table.")
    if not labels(row):
        return ValueError("The table has no header; add a first row that names the columns.")
    problem = f"No header names the {field.meaning}"
    if field.given is not None:
        problem = f"{field.argument} is {quote(field.given)}, but no header matches"
    garbled = "" if "".join(names).isascii() else " If they look garbled, pass encoding=."
    return ValueError(f"{problem}; pass {field.argument}= with one of {listing(names)}.{garbled}")
