"""Find the header among a file's first rows, and the wanted columns in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, islice, pairwise, zip_longest

from . import months
from .cells import UNIT, is_number
from .wording import KNOWN, QUESTION, USE, Field
from .words import LISTED, SIZE, listing, quote, tidy, words

Row = Sequence[str]
HEAD = 100  # rows searched for the header
HINTED, LIKELY, SURE = 1, 2, 3
# A header and the cell below it, where that is in the second row of Qualtrics or SurveyMonkey.
SECOND_ROW = r"startdate>start date|recordeddate>\D+|collector id>|.*>open-ended response"
QUIZ = r"^(points|feedback) - |\[(score|feedback)\]$"  # beside each question of a quiz


def _rank(field: Field, text: str, hinted: bool) -> int:
    """How surely `text` heads the field, or 0."""
    if field.given:
        return SURE * any(is_named(text, name) for name in field.given)
    name = words(text)
    if name in KNOWN:
        return SURE * (KNOWN[name] == field.argument)
    likely = re.search(field.likely, name)
    if not name or not (likely or hinted or re.search(field.loose, name)) or is_number(text):
        return 0
    if name.count("(") != name.count(")") or re.search(f"{QUIZ}|{field.unlike}", name):
        return 0  # the first is a sign of the wrong separator
    if not likely or (field.monthly and months.period(text)[1] != 1):  # months come first
        return HINTED
    return LIKELY if field.unknown(text) or is_unit(text) else SURE


@dataclass
class Header:
    """A row that names at least one field."""

    index: int
    row: Row
    candidates: list[list[int]]  # columns, for each field
    has_numbers: bool = False

    def named(self, argument: str, name: str) -> int:
        """The one column whose header is `name`."""
        found = [j for j, text in enumerate(self.row) if is_named(text, name)]
        if len(found) != 1:
            problem = "several headers match; rename all but one" if found else "no header matches"
            problem += "" if found else f"; {_choices(argument, self.row)[:-1]}"
            raise ValueError(f"{argument} is {quote(name)}, but {problem}.")
        return found[0]

    def columns(self, field: Field, found: list[int], notes: list[str]) -> list[int]:
        """The columns of a field, from its candidates: one, or one for each month."""
        if field.given:
            return [self.named(field.argument, name) for name in field.given]
        if not found:
            raise not_found(field, self.row)
        names, rivals = [self.row[j] for j in found], []
        if field.monthly and all(map(field.unknown, names)):  # a size alone shows little
            uses = [text for text in self.row if re.search(USE, words(text))]
            rivals = [x for x in uses if not field.unknown(x)] * set(uses).isdisjoint(names)
        if rivals or (len(names) > 1 and not (field.monthly and months.different(names))):
            raise ValueError(
                f"Several columns in row {self.index + 1} may hold the {field.meaning}: "
                f"{listing(names + rivals)}; pass {field.argument}= to choose"
                + " one, or a list with one for each month" * field.monthly
                + ". Rename any that are alike."
            )
        if not field.monthly:
            return found
        # A month with unknown words, where its fellows have none, may be something else.
        strange = [set(field.unknown(re.split(r"[.?] ", name)[0])) for name in names]
        found = [j for j, own in zip(found, strange, strict=True) if not own or all(strange)]
        known = {months.when(self.row[j]) for j in found}
        others = [x for x in self.row if () not in known and months.when(x) not in {*known, ()}]
        if others := [text for text in others if not re.search(QUESTION, words(text))]:
            notes.append(
                f"{listing(others)} did not look like {field.meaning}, and went unread. "
                "If that is wrong, pass column= with a list of all the months."
            )
        return found


def is_named(header: str, name: str) -> bool:
    """Whether `name` is `header`: in full, one row of it, or as a message shortens it."""
    header, name = tidy(header).casefold(), tidy(name).casefold()
    start, cut, end = name.partition("…")
    shortened = bool(cut) and header.startswith(start) and header.endswith(end)
    return shortened or name in (header, *header.split(" | "))


def first_rows(rows: Iterator[Row]) -> list[Row]:
    """The first `HEAD` rows, with the several header rows of a survey tool joined in the last."""
    head = list(islice(rows, HEAD))
    for i, k in pairwise([i for i, row in enumerate(head) if filled(row)][:10]):
        upper, lower = ([tidy(cell) for cell in head[at]] for at in (i, k))
        pairs = list(zip_longest(upper, lower, fillvalue=""))
        if any(re.match(r"\{.ImportId", cell, re.I) for cell in lower):  # Qualtrics' third row
            head[i], head[k] = [], head[i]
        elif any(re.fullmatch(SECOND_ROW, ">".join(pair).lower()) for pair in pairs):
            tops: Iterable[str] = accumulate((top for top, _ in pairs), lambda a, b: b or a)
            subs = [re.sub("(?i)^(open-ended )?response$", "", sub) for _, sub in pairs]
            joined = [" | ".join(filled(pair)) for pair in zip(tops, subs, strict=True)]
            head[i], head[k] = [], [name * any(p) for name, p in zip(joined, pairs, strict=True)]
    return head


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
            ranks = [_rank(field, cell, i < last.get(j, 0)) for j, cell in enumerate(row)]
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
            telling = (only and not unsplit) or (
                field.monthly and re.search(rf"\d ?{SIZE}$", tidy(cell).lower())
            )
            if telling and is_number(cell):
                hints[j] = i
    return hints


def not_found(field: Field, row: Row) -> ValueError:
    """The error for a field that the likeliest header, `row`, does not name."""
    if not filled(row):
        return ValueError(f"The file is empty, at least to row {HEAD}; choose one with a table.")
    if not labels(row):
        return ValueError("The table has no header; add a first row that names the columns.")
    problem = f"No header names the {field.meaning}"
    if field.given:
        problem = f"{field.argument} is {quote(field.given[0])}, but no header matches"
    advice = " For several months pass a list, and unit= if they show none." * field.monthly
    return ValueError(f"{problem}; {_choices(field.argument, row, field.likely)}{advice}")


def _choices(argument: str, row: Row, likely: str = "") -> str:
    names = filled(row)
    if len(names) > LISTED:  # those with part of a telling word come first, then long questions
        loose = re.sub(r"\(\?<?!\[a-z\]\)", "", likely)
        names.sort(key=lambda name: (not re.search(loose, words(name)), -len(name)))
    garbled = "" if "".join(names).isascii() else " If they look garbled, pass encoding=."
    return f"pass {argument}= with one of {listing(names)}.{garbled}"
