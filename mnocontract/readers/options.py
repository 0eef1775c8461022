"""What the caller settled, checked before the file is opened."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .. import _inputs
from .words import DAYS, size_unit, tidy


@dataclass
class Options:
    """The arguments of all three readers. With `overrule`, a unit may contradict its header."""

    path: Any
    valuation: str | None = None
    substitutability: str | None = None
    column: Any = None
    unit: str | None = None
    cap: str | None = None
    per: str | None = None
    user: str | None = None
    date: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    amount: float | None = None
    scale: float | None = None
    leave_out: Any = ()
    blank: Any = ()
    overrule: bool = False

    def __post_init__(self) -> None:
        if _listed(self.column):
            self.column = tuple(self.column) or ("",)
        for name, value in vars(self).items():
            texts = value if name == "column" and _listed(value) else [value]
            if name in ("amount", "scale") and value is not None:
                _inputs.number(name, value, positive=True)
            elif name in ("leave_out", "blank") and not _listed(value):
                raise TypeError(f"{name} is {reprlib.repr(value)}; pass a list.")
            elif value is None or name in ("path", "leave_out", "blank", "overrule"):
                continue
            elif not all(isinstance(text, str) for text in texts):
                raise TypeError(f"{name} is {reprlib.repr(value)}; pass a string.")
            elif not all(map(tidy, texts)):
                raise ValueError(f"{name} is {value!r}; pass a header or a word, or None.")
        if self.unit and not size_unit(self.unit.strip()):
            raise ValueError(f"unit is {reprlib.repr(self.unit)}; pass 'KB', 'MB' or 'GB'.")
        _inputs.one_of("per", self.per or "month", list(DAYS))
        _inputs.one_of("decimal", self.decimal or ".", [".", ","])
        self.leave_out = sorted({_inputs.whole("a row in leave_out", x) for x in self.leave_out})
        self.blank = list(self.blank)
        for cell in self.blank:
            if not (isinstance(cell, tuple | list) and len(cell) == 2 and isinstance(cell[1], str)):
                raise TypeError(f"blank holds {reprlib.repr(cell)}; pass pairs (row, header).")

    def headers(self, argument: str) -> tuple[str, ...]:
        """The headers that were named as `argument`."""
        value = getattr(self, argument)
        return (value,) if isinstance(value, str) else value or ()


def _listed(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
