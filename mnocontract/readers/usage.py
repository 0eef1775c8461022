"""Amounts of data: their unit, and the period that they cover."""

import re

import numpy as np
from numpy.typing import NDArray

from .._inputs import Floats
from . import months
from .cells import Column, wild
from .options import Options
from .wording import SPEED, USAGE
from .words import BYTES, SIZE, listing, quote, size_unit, tidy, word, words

MULTIPLE = rf"(?<![\d-])(?<!month )(10+|000s?)( of)? ?{SIZE}|thousand|million"


def in_gb(column: Column, options: Options, kept: NDArray[np.bool_], notes: list[str]) -> None:
    """Convert the column's values. A cell's own unit goes before that of the header."""
    if column.role == "cap":
        column.blank([i for i, cell in enumerate(column.cells) if "unlimited" in cell.lower()])
    asked = None if column.role == "cap" and re.search(SIZE, words(column.header)) else options.unit
    default, raw = _unit(column.header, asked, options.overrule), column.values
    column.values, column.unit = raw / (1e9 / BYTES[default or "GB"]), default or "in each cell"
    for text, positions in column.units.items():
        if (own := size_unit(text)) is None:
            column.refuse(positions, "is not an amount of data in KB, MB or GB.")
            continue
        column.values[positions] = raw[positions] / (1e9 / BYTES[own])
        if default and own != default and (rows := column.rows[positions][kept[positions]]).size:
            notes.append(
                f"{rows.size:,} cell(s) marked {quote(text)}, from row {rows[0]}, "
                f"were read in {own} and not in {default}."
            )
    if default is None:  # zero is the same in every unit
        bare, reason = column.bare & (raw > 0), "has no unit; pass unit='KB', 'MB' or 'GB'."
        if bare.sum() > (raw > 0).sum() / 2:
            raise ValueError(str(column.cell(int(bare.argmax()), reason)))
        column.refuse(bare, reason)
    bits = re.search("(?<![A-Z])[KMGT]b(?![a-z])", " ".join([tidy(column.header), *column.units]))
    if bits and not asked:
        notes.append(f"{quote(bits[0])} was read as bytes, not bits; pass unit= to confirm.")


def per_month(columns: list[Column], options: Options, notes: list[str]) -> Floats:
    """Scale each column to a month. Return all the months, person by person."""
    for column in columns:
        column.period, factor = months.period(column.header, options.per)
        header, unknown = quote(column.header), USAGE.unknown(column.header)
        if factor is None:
            raise ValueError(f"{header} may not be a month's use; pass per='{column.period}', say.")
        column.values *= factor
        if factor != 1 and not options.per:
            notes.append(
                f"{header} was read as use per {column.period}, and multiplied by {factor:.4g} "
                "to make a month. If it is one already, pass per='month'."
            )
        elif unknown and not (options.column and (options.per or months.when(column.header))):
            notes.append(
                f"{header} was taken as mobile data used per {column.period}, though we do not "
                f"know {listing(unknown[:3])}; pass column= and per= to confirm or correct that."
            )
    table = np.column_stack([column.values for column in columns])
    for column, flagged in zip(columns, wild(table).T, strict=True):
        column.query(flagged, "is far above the other months.")
    return table[~np.isnan(table)]


def _unit(header: str, given: str | None, overrule: bool) -> str | None:
    """The unit of bare numbers, from the caller or the header, which must agree."""
    name, given = words(header), given and size_unit(given.strip())
    if re.search(SPEED, name):
        raise ValueError(f"{quote(header)} is a speed or is in bits; choose another column.")
    named = sorted({size_unit(text) or "" for text in re.findall(word(SIZE), name)})
    if given and named and given not in named and not overrule:
        raise ValueError(f"unit is {given!r}, but {quote(header)} says {listing(named)}.")
    if not given and (len(named) > 1 or re.search(MULTIPLE, name)):
        raise ValueError(f"{quote(header)} names several units or a multiple of one; pass unit=.")
    return given or (named[0] if named else None)
