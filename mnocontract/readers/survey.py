"""The two answers of a survey: valuations θ in money per GB, and shares β from 0 to 1."""

import re
from collections import Counter

import numpy as np

from .cells import Column
from .options import Options
from .wording import PERCENT, SURVEY
from .words import BYTES, CURRENCIES, MONEY, SIZE, listing, quote, size_unit, word, words

AMOUNT = rf"(\d[\d.,]*|{word('two|three|five|ten|half an?')})?"
AMOUNT += rf"[ -]?(?:more |extra |additional |个)?({word(SIZE)})"


def per_gb(column: Column, options: Options, notes: list[str]) -> None:
    """Convert the column's valuations to one currency for one GB."""
    name, header, raw = words(column.header), quote(column.header), column.values
    amounts, unknown = re.findall(AMOUNT, name), SURVEY[0].unknown(column.header)
    single = {size_unit(unit) or "" for amount, unit in amounts if amount in ("", "1")}
    unsure = unknown and not (amounts or options.valuation or re.search("theta|[θϑ]", name))
    if not options.amount and (unsure or (amounts and len(single) != 1)):
        raise ValueError(
            f"{header} may not ask for the value of one GB; pass amount= with the GB that it "
            "asks about, or valuation= with another header."
        )
    default = single.pop() if single else "GB"
    size = options.amount or BYTES[default] / 1e9
    column.values, column.unit = raw * (1 / size), f"money per {size:g} GB"
    if default != "GB" and not options.amount:
        notes.append(f"{header} was converted from money per {default} to per GB.")
    _note(column, unknown, options.valuation or options.amount, notes)

    # The currency is the header's, or else the one that most people wrote.
    votes = Counter[str]()
    for text, positions in column.units.items():
        votes.update(dict.fromkeys(_currencies(text.lower()), len(positions)))
    allowed = _currencies(name)
    for currency, _ in votes.most_common():
        if not allowed or ("$" in currency and allowed == {"$"}):
            allowed.add(currency)
    allowed |= {"$" for currency in allowed if "$" in currency}
    for text, positions in column.units.items():
        if "%" in text or (size_unit(text.split()[-1]) and not re.search("/|per", text, re.I)):
            column.refuse(positions, "is not an amount of money.")
        if not _currencies(text.lower()) <= allowed:
            column.refuse(positions, "is in a second currency.")
        if per := re.search(rf"(?:/|per) ?({SIZE})$", text, re.I):
            column.values[positions] = raw[positions] * (1e9 / BYTES[size_unit(per[1]) or default])


def _currencies(text: str) -> set[str]:
    found = re.findall(rf"(?<![a-z])({MONEY})s?(?![a-z])", text)
    return {CURRENCIES[sign] for sign in found}


def fraction(column: Column, options: Options, notes: list[str]) -> None:
    """Convert the column to shares. A bare number is in per cent if the header or others say so."""
    name, raw, bare, scale = words(column.header), column.values, column.bare, options.scale
    percent, asked = ~bare & ~np.isnan(raw), re.search(PERCENT, name)
    for text, positions in column.units.items():
        column.refuse(positions * (text != "%"), "is not a share like 0.8 or 80%.")
    tops = [int(top) for top in re.findall(rf"(?<![\d.])\d\d?(?![\d.]| ?(?:%|{SIZE}))", name)]
    if not scale and 1 < raw[bare].max(initial=0) <= max(tops, default=0):
        raise ValueError(
            f"{quote(column.header)} may be points on a scale; pass scale={max(tops)} if that "
            "means all, or scale=100 for per cent."
        )
    large = bare & (raw > 10)  # so not points on a scale
    mostly = large.any() and (percent | large).sum() > (percent | bare).sum() / 2
    if not scale and mostly and not asked:
        notes.append(f"The numbers in {quote(column.header)} were read as percentages.")
    if not scale and (asked or mostly):
        scale, small = 100, bare & (raw > 0) & (raw <= 1)
        if (raw[bare] > 1).any():
            column.query(small, "was read as a percentage, but may be a fraction.")
        else:
            column.refuse(small, "may be a fraction, under a header in %; pass scale=1 or 100.")
    column.values = np.round(raw / np.where(percent, 100, scale or 1), 14)  # 33.3 / 100 ≠ 0.333
    column.unit = "%" if scale == 100 or not bare.any() else f"out of {scale or 1:g}"
    column.refuse((percent | bool(scale)) & (column.values > 1), "is above 100%.")
    column.refuse(column.values > 1, "is above 1; write it like 0.8 or 80%, or pass scale=.")
    _note(column, SURVEY[1].unknown(column.header), options.substitutability, notes)


def _note(column: Column, unknown: list[str], settled: object, notes: list[str]) -> None:
    if unknown and not settled:
        notes.append(
            f"{quote(column.header)} was taken as the {column.role} ({column.unit}), though we do "
            f"not know {listing(unknown[:3])}; pass {column.role}= to confirm or correct that."
        )
