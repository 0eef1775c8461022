"""The units and labels that cells may carry, and how a file's text is tidied and quoted."""

import re
from collections.abc import Sequence

BYTES = {"KB": 1e3, "MB": 1e6, "GB": 1e9, "TB": 1e12, "bytes": 1.0}
BYTES |= {"KiB": 2.0**10, "MiB": 2.0**20, "GiB": 2.0**30, "TiB": 2.0**40}
SIZE = r"(?:[kmgt]i?bs?|(?:kilo|mega|giga|tera|[kmgt])?bytes?)"

CURRENCIES = {"rmb": "¥", "cny": "¥", "yuan": "¥", "元": "¥", "块": "¥", "jpy": "¥", "chf": "chf"}
CURRENCIES |= {"usd": "$", "dollar": "$", "eur": "€", "euro": "€", "gbp": "£", "inr": "₹"}
CURRENCIES |= {"hkd": "hk$", "hk$": "hk$", "us$": "$"} | {sign: sign for sign in "¥$€£₹₩"}
MONEY = "(?:{})".format("|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True))))

TOTALS = ["total", "subtotal", "summe", "gesamt", "合计", "总计", "小计"]
# These are also ordinary answers, so they count as labels only at the start of a row.
STATISTICS = ["sum", "average", "mean", "median", "平均", "平均值"]

# Full-width forms, special spaces and invisible marks. NFKC would also turn 10² into 102.
PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
PLAIN |= {ord(odd): ord(plain) for odd, plain in zip("−’￥\ufeff\u200b\0", "-'¥   ", strict=True)}


def tidy(text: str) -> str:
    """Write `text` with ordinary digits, signs and spaces."""
    return " ".join(text.translate(PLAIN).split())


def words(header: str) -> str:
    """Spell a header as lower-case words.

    >>> words("monthlyUsage_GB2024")
    'monthly usage gb2024'
    """
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", tidy(header)).lower()


def word(pattern: str) -> str:
    """A pattern that matches whole words only, so that 'mb' is not found in 'rmb'."""
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


def size_unit(text: str) -> str | None:
    """The key of `BYTES` that `text` spells, if any.

    >>> size_unit("megabytes"), size_unit("gib"), size_unit("Mbps")
    ('MB', 'GiB', None)
    """
    text = text.lower()
    if not re.fullmatch(SIZE, text):
        return None
    return "bytes" if text[0] == "b" else text[0].upper() + ("iB" if text[1:3] == "ib" else "B")


def shorten(text: str) -> str:
    """Cut `text` to 60 characters."""
    return text if len(text) <= 60 else text[:59] + "…"


def quote(text: str) -> str:
    """Make text from a file fit for a message."""
    return repr(shorten(text.strip()))


def listing(texts: Sequence[str]) -> str:
    """Quote the first few `texts`."""
    more = f" and {len(texts) - 12:,} more" if len(texts) > 12 else ""
    return ", ".join(map(quote, texts[:12])) + more
