"""The headers that we know whole, and the patterns by which others are found."""

import re
from typing import NamedTuple

from .words import MONEY, SIZE, word, words

VALUATION = (
    "Suppose you had to give up 1 GB of your usual mobile data use. Ignoring what data costs "
    "today, what is the most you would pay to avoid that?"
)
SHARE = (
    "Suppose you are past your cap, and pay for each extra GB. What share of your usual use "
    "would you give up or move to Wi-Fi? (%)"
)
CAP = "What is the monthly data cap of your present plan? Leave blank if unlimited. (GB)"
KNOWN = {  # each wording that a class form may have, and the argument that it answers
    words(text): argument
    for text, argument in [
        (VALUATION, "valuation"),
        ("Your mobile data has run out this month. What would you pay for 1 more GB?", "valuation"),
        ("What would you pay for 1 more GB?", "valuation"),
        (SHARE, "substitutability"),
        ("What share of the extra use could you move to Wi-Fi? (%)", "substitutability"),
        (CAP, "cap"),
    ]
}

MONTHS = "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|(?<!you )may|june?|july?|aug(?:ust)?"
MONTHS += "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
THETA = word("theta|valuations?|wtp|willing(ness)? to pay|worth|(would you|you would) pay")
THETA += "|[θϑ]|估值|支付意愿|愿意.*付"
PAYING = word(r"(would|willing|prepared|you'd)( \w+){0,3} (pay|spend)") + "|[愿願]意.*[付花出元钱]"
PAYING += rf"|(price|pay|value).* (more|extra|additional) {SIZE}|value (of )?(1|one|a) ?{SIZE}"
PERCENT = r"%|per ?cent|(?<![a-z])pct|百分|0 ?(-|–|to) ?100(?!\d)|out of 100"
PART, WIFI = rf"({PERCENT}|share|fraction|proportion|比例)", r"(wi\W?fi|wlan|无线)"
BETA = rf"{word('beta')}|β|substitut|替代|{PART}.*{WIFI}|{WIFI}.*{PART}"
MOVING = rf"((could|can) .{{0,20}}(move|shift|switch|offload)|[转改]).*{WIFI}"
QUESTION = "|".join([THETA, PAYING, BETA, MOVING])  # these often name GB, and yet are no usage
USE = word("usage|traffic|consumption|used?|volume") + "|流量|用量"
SPEED = word(rf"[kmgt](bps|bits?|b ?/ ?s)|(kilo|mega|giga)bits?|{SIZE} per sec(ond)?")
OTHER = "cap|plan|limit|quota|allowance|remaining|left|unused|price|fee|cost|speed|storage|ram|id"
OTHER += "|date|type|units?|min(ute)?s|sms|calls?|voice|include[sd]?|per (session|connection)"
ASKED = "(did you use|data used|用了?多少)[^?.]*[?.]"  # what follows is only advice


class Field(NamedTuple):
    """A wanted column. The patterns apply to a header as `words` spells it."""

    meaning: str
    argument: str
    likely: str  # found in a header that may be this field
    plain: str  # the words that we understand in it
    loose: str = "(?!)"  # counts only where no header is likely
    unlike: str = "(?!)"  # rules a header out
    given: tuple[str, ...] = ()  # the headers that the caller named

    @property
    def monthly(self) -> bool:
        """Whether this is the usage, which may have a column for each month."""
        return self.argument == "column"

    def unknown(self, header: str) -> list[str]:
        """The words of `header` that we do not understand."""
        name = words(header)
        known = KNOWN.get(name) == self.argument
        parts = [] if known else re.findall(r"[a-z]+|[^\W\da-z]+", name)
        return [part for part in parts if not re.fullmatch(self.plain, part)]


SURVEY = [
    Field(
        "valuation",
        "valuation",
        rf"{THETA}|^value$|value.*{word(SIZE)}",
        f"theta|[θϑ]|valuations?|value|wtp|willingness|to|pay|data|per|{SIZE}|{MONEY}|估值|支付意愿",
        PAYING,
    ),
    Field(
        "substitutability",
        "substitutability",
        BETA,
        "beta|β|network|substitutability|percent|wi|fi|wifi|share|(网络)?可?替代[性率]",
        MOVING,
    ),
]
USAGE = Field(
    "data usage",
    "column",
    word(f"usage|traffic|consumption|{SIZE}|data (used?|volume)|^(monthly )?data$")
    + r"|much (mobile )?data.* use|流量|用量",
    f"{USE}|data|mobile|monthly|months?|last|ago|per|in|{MONTHS}|{SIZE}|[每月使用数据流量上个了多少]+",
    unlike=rf"^((?!{ASKED}).)*?({word(OTHER)}|套餐|剩余|费)|{SPEED}|(per |{MONEY} ?/ ?){SIZE}|%|"
    + QUESTION,
)
