"""An instant verdict, with a hint, on each exercise of the lessons.

>>> check("1.3", 0.5)
✓ Exercise 1.3: correct.
>>> check("1.3", ...).passed
False
"""

from typing import Any

from . import applications, theory
from .checker import Verdict, judge

__all__ = ["Verdict", "check"]

_KEY = theory.EXERCISES | applications.EXERCISES


def check(number: str, answer: Any) -> Verdict:
    """Judge `answer`: a number, a list, a word or a function. A wrong answer never raises."""
    if not isinstance(number, str) or number not in _KEY:
        raise ValueError(f"number is {number!r}; choose from {', '.join(map(repr, _KEY))}.")
    return judge(number, _KEY[number], answer)
