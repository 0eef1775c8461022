"""A survey: each respondent's valuation θ of one GB, and substitutability β."""

import re
from typing import Any

import numpy as np
import pandas as pd

from .._inputs import Floats
from . import table
from .cells import Column
from .header import Field
from .words import BYTES, CURRENCIES, MONEY, SIZE, quote, size_unit, word, words

THETA = word("theta|valuations?|wtp|willing(ness)? to pay|worth|(would you|you would) pay|^value$")
THETA += rf"|value.*{word(SIZE)}|[θϑ]|估值|支付意愿|愿意.*付"
THETA_PLAIN = f"theta|[θϑ]|valuations?|value|wtp|willingness|to|pay|data|per|{SIZE}|{MONEY}"
THETA_PLAIN += "|估值|支付意愿"
PERCENT = r"%|per ?cent|(?<![a-z])pct|百分"
SHARE, WIFI = rf"({PERCENT}|share|fraction|proportion|比例)", r"(wi\W?fi|wlan)"
BETA = rf"{word('beta')}|β|substitut|替代|{SHARE}.*{WIFI}|{WIFI}.*{SHARE}"
BETA_PLAIN = "beta|β|network|substitutability|percent|(网络)?可?替代[性率]"


def read_survey(
    path: Any,
    valuation: str | None = None,
    substitutability: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    r"""Read a survey from CSV, TSV or xlsx, with one row for each respondent.

    The result has the columns `valuation` (money per GB) and `substitutability` (0 to 1). The
    arguments of those names give their headers in the file, where they are not found unaided.
    The rest are as in `read_usage`. A respondent with a blank answer is left out with a warning.

    >>> read_survey(b"name,theta,beta\nAnn,$20,80%\nBo,35.5,0.25\n")
       valuation  substitutability
    0       20.0              0.80
    1       35.5              0.25
    """
    fields = [
        Field("valuation", "valuation", valuation, THETA, THETA_PLAIN),
        Field("substitutability", "substitutability", substitutability, BETA, BETA_PLAIN),
    ]
    theta, beta = table.read(path, fields, decimal, encoding, sheet)
    notes: list[str] = []
    answers = {"valuation": _per_gb(theta, notes), "substitutability": _fraction(beta)}
    kept = table.answered([theta, beta], notes)
    return pd.DataFrame({name: values[kept] for name, values in answers.items()})


def _per_gb(column: Column, notes: list[str]) -> Floats:
    """Valuations in one currency for one GB."""
    name = words(column.header)
    amounts = re.findall(rf"(\d[\d.,]*)?[ -]?(?:more |extra )?({word(SIZE)})", name[:1000])
    single = {size_unit(unit) or "" for amount, unit in amounts if amount in ("", "1")}
    if amounts and len(single) != 1:
        raise ValueError(
            f"The header {quote(column.header)} does not ask for the value of one GB; "
            "convert the answers to money per GB, and rename it 'valuation'."
        )
    default = single.pop() if single else "GB"
    values = column.values * (BYTES["GB"] / BYTES[default])
    if default != "GB":
        notes.append(f"{quote(column.header)} was converted from money per {default} to per GB.")

    allowed = _currencies(name)
    for text, positions in column.units.items():
        if "%" in text or (size_unit(text.split()[-1]) and not re.search("/|per", text, re.I)):
            raise column.error(positions[0], "is not an amount of money; correct the cell.")
        own = _currencies(text.lower())
        if own and allowed and not own <= allowed:
            raise column.error(
                positions[0], "is in a second currency; convert all the answers to one."
            )
        allowed = own or allowed
        if per := re.search(rf"(?:/|per) ?({SIZE})$", text, re.I):
            scale = BYTES["GB"] / BYTES[size_unit(per[1]) or default]
            values[positions] = column.values[positions] * scale
    return values


def _currencies(text: str) -> set[str]:
    found = re.findall(rf"(?<![a-z])({MONEY})s?(?![a-z])", text)
    return {CURRENCIES[sign] for sign in found}


def _fraction(column: Column) -> Floats:
    """Shares from 0 to 1. A number is a percentage only if its cell or its header says so."""
    percent = np.zeros(len(column.values), dtype=bool)
    for text, positions in column.units.items():
        if text != "%":
            raise column.error(positions[0], "is not a share; write it like 0.8 or 80%.")
        percent[positions] = True
    bare = column.bare
    if re.search(PERCENT, words(column.header)):
        if not (column.values[bare] > 1).any():
            column.refuse(
                bare & (column.values > 0),
                "may be a fraction, though the header asks for a percentage; "
                "put % in each cell, or take it out of the header.",
            )
        percent |= bare
    values = column.values.copy()
    values[percent] = np.round(values[percent] / 100, 14)  # 33.3 / 100 is not quite 0.333
    column.refuse(percent & (values > 1), "is above 100%; correct the cell or leave it blank.")
    column.refuse(
        values > 1,
        "is above 1; write it like 0.8 or 80%, or add (%) to the header if all are percentages.",
    )
    return values
