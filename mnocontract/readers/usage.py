"""Monthly data use: which column holds it, and in what unit."""

import re
import reprlib
from typing import Any

import numpy as np

from .._inputs import Floats
from . import table
from .header import Field
from .words import BYTES, MONEY, SIZE, listing, quote, size_unit, tidy, word, words

LIKELY = word(f"usage|traffic|consumption|{SIZE}|data (used?|volume)|^(monthly )?data$")
LIKELY += r"|much (mobile )?data.* use|流量|用量"
PLAIN = f"usage|traffic|consumption|data|used?|volume|monthly|month|mobile|per|in|{SIZE}"
PLAIN += "|[每月使用数据流量]+"
SPEED = word(rf"[kmgt](bps|bits?|b ?/ ?s)|(kilo|mega|giga)bits?|{SIZE} per sec(ond)?")
OTHER = "cap|plan|limit|quota|allowance|remaining|left|unused|price|fee|cost|speed|storage|ram|id"
OTHER += "|date|type|units?|min(ute)?s|sms|calls?|voice|daily|weekly|yearly|annual"
OTHER += "|per (day|week|year)"
UNLIKE = rf"{word(OTHER)}|{SPEED}|(per |{MONEY} ?/ ?){SIZE}|%|套餐|剩余|费"
MULTIPLE = rf"(?<!\d)(10+|000s?)( of)? ?{SIZE}|thousand|million"


def read_usage(
    path: Any,
    column: str | None = None,
    unit: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Floats:
    r"""Read monthly data use in GB from CSV, TSV or xlsx, with one row for each user-month.

    `path` is a file name, bytes, a binary file or a FileUpload. The other arguments settle what
    the file leaves open: the `column` header, the `unit` of bare numbers ("KB", "MB" or "GB", in
    steps of 1000), the `decimal` mark, the `encoding` of a text file and the `sheet` of a
    workbook. Blank answers are left out with a warning, and a bad value raises ValueError.

    >>> read_usage(b"user;Usage (MB)\nAnn;1.500,5\nBo;250\n")
    array([1.5005, 0.25  ])
    """
    if unit is not None and not (isinstance(unit, str) and size_unit(unit.strip())):
        kind = ValueError if isinstance(unit, str) else TypeError
        raise kind(f"unit is {reprlib.repr(unit)}; pass 'KB', 'MB' or 'GB'.")
    field = Field("data usage", "column", column, LIKELY, PLAIN, UNLIKE, cell=rf".*\d ?{SIZE}")
    (found,) = table.read(path, [field], decimal, encoding, sheet)
    default = _default_unit(found.header, size_unit(unit.strip()) if unit else None)

    usage, notes = _in_gb(found.values, default or "GB"), []
    for text, positions in found.units.items():
        own = size_unit(text)
        if own is None:
            raise found.error(positions[0], "is not an amount of data; write it in KB, MB or GB.")
        usage[positions] = _in_gb(found.values[positions], own)
        if default and own != default:
            notes.append(
                f"{len(positions):,} cell(s) marked {quote(text)}, from row "
                f"{found.rows[positions[0]]}, were read in {own} and not in {default}."
            )
    if default is None:  # zero is the same in every unit
        found.refuse(found.bare & (usage > 0), "has no unit; pass unit='KB', 'MB' or 'GB'.")
    spelled = re.findall("(?<![A-Z])[KMGT]b(?![a-z])", " ".join([tidy(found.header), *found.units]))
    if spelled and unit is None:
        notes.append(f"{quote(spelled[0])} was read as bytes, not bits; pass unit= to confirm.")
    return usage[table.answered([found], notes)]


def _default_unit(header: str, given: str | None) -> str | None:
    """The unit of bare numbers, from the caller or the header, which must agree."""
    name = words(header)
    if re.search(SPEED, name):
        raise ValueError(
            f"{quote(header)} is a speed or is in bits; choose a column in KB, MB or GB."
        )
    named = sorted({size_unit(text) or "" for text in re.findall(word(SIZE), name)})
    if given and named and given not in named:
        raise ValueError(
            f"unit is {given!r}, but the header {quote(header)} says {listing(named)}; "
            "leave unit out, or correct the header."
        )
    if not given and (len(named) > 1 or re.search(MULTIPLE, name)):
        raise ValueError(
            f"The header {quote(header)} names several units or a multiple of one; "
            f"if the numbers are in {' or '.join(named)}, pass that as unit=."
        )
    return given or (named[0] if named else None)


def _in_gb(values: Floats, unit: str) -> Floats:
    return np.divide(values, BYTES["GB"] / BYTES[unit])
