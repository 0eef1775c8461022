"""Small tables that print as text in a terminal and as HTML in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

MOST_ROWS = 30


def numeral(value: float, spec: str = "g") -> str:
    """A number in the format `spec`, with a true minus sign."""
    return format(value, spec).replace("-", "−")


def money(amount: float) -> str:
    """Two decimals, a true minus sign, and never “−0.00”."""
    return numeral(amount, "z.2f")


def count(number: int, noun: str) -> str:
    """For example “1 plan” or “7 plans”."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


class Tabular:
    """Gives both forms to a class that supplies a title and rows, the header first."""

    def _title(self) -> str:
        raise NotImplementedError

    def _rows(self) -> Iterable[Sequence[str]]:
        raise NotImplementedError

    def _shown(self) -> list[Sequence[str]]:
        rows = list(islice(self._rows(), MOST_ROWS + 2))
        if len(rows) > MOST_ROWS + 1:
            rows[-1] = ["…"] * len(rows[0])
        return rows

    def __repr__(self) -> str:
        rows = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.rjust, row, widths)) for row in rows)
        return "\n".join([self._title(), *lines])

    def _repr_html_(self) -> str:
        def line(row: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>"

        html = f"<p>{escape(self._title())}</p>"
        if rows := self._shown():
            body = "".join(line(row, "td") for row in rows[1:])
            html += f"<table><thead>{line(rows[0], 'th')}</thead><tbody>{body}</tbody></table>"
        return f'<div class="mno-table tex2jax_ignore mathjax_ignore">{html}</div>'
