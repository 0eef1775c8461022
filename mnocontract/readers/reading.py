"""One reading of one file: which rows are kept, the result, and what there is to say about it."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from .. import _inputs
from .._display import count
from . import months, survey, table, usage
from .cells import Column, wild
from .header import is_named
from .options import Options
from .report import MOST, BadCellsError, ReadWarning, lines
from .words import listing


class Reading:
    """It has the reader's `data`, and a `warning` or None."""

    def __init__(self, options: Options, kind: str) -> None:
        _inputs.one_of("kind", kind, ["form", "survey", "usage"])
        self.notes: list[str] = []
        self.columns, keys, faults = table.read(options, kind, self.notes)
        rows = self.rows = self.columns[0].rows
        # Rows are left out only after all are read, so that doing so spoils no other cell.
        kept = self.kept = ~np.isin(rows, options.leave_out)
        if absent := np.setdiff1d(options.leave_out, rows[~kept]).tolist():
            raise ValueError(
                f"leave_out holds {absent[0]}, which is no row of answers; "
                "number the rows as a spreadsheet does, counting the header."
            )
        for row, header in options.blank:
            named = [column for column in self.columns if is_named(column.header, header)]
            if len(named) != 1 or row not in rows:
                raise ValueError(f"blank holds {(row, header)}, which is no cell that is read.")
            named[0].blank(rows == row)
        for column in self.columns:
            column.refuse(column.values < 0, "is negative.")
            column.refuse(column.values > _inputs.LARGEST, "is too large.")
        asked = self.columns[: 2 * (kind != "usage")]
        used = [column for column in self.columns if column.role.startswith("month")]
        for column, convert in zip(asked, [survey.per_gb, survey.fraction], strict=False):
            convert(column, options, self.notes)
        for column in self.columns[len(asked) :]:
            usage.in_gb(column, options, kept, self.notes)

        cells = [cell for one in self.columns for cell in one.listed(one.faults, kept)]
        if cells := sorted(faults + cells, key=lambda cell: cell.row):
            spare = [one.header for one in self.columns[len(asked) :] if len(self.columns) > 1]
            error = BadCellsError(cells, options.leave_out, options.blank, spare)
            if len(cells) > MOST or (np.isin(rows, error.leave_out).all() and not error.blank):
                raise ValueError("\n".join(lines(cells)))  # leaving out would not help
            raise error
        self._drop_blanks(asked or used, all_needed=bool(asked))
        for column in self.columns:
            column.values[~kept] = np.nan

        self.data: Any = None
        if keys and len(used) == 1:
            labels = {role: cells[kept] for role, cells in keys.items()}
            self.data = months.totals(used[0], kept, labels, options, self.notes)
        if used and self.data is None:
            self.data = usage.per_month(used, options, self.notes)
        if used and not self.data.size:
            raise ValueError("Nobody gave a month of data use; read the answers with read_survey.")
        if asked:
            asked[0].query(wild(asked[0].values), "is far above the other valuations.")
            index = pd.Index(rows[kept], name="row") if used else None
            self.data = pd.DataFrame({one.role: one.values[kept] for one in self.columns}, index)
        cells = [cell for one in self.columns for cell in one.listed(one.doubtful, kept)]
        cells = sorted(cells, key=lambda cell: cell.row)[: MOST + 1]
        warning = ReadWarning(self.notes, cells, options.leave_out)
        self.warning = warning if self.notes or cells else None

    def result(self) -> Any:
        """The data, after the warning."""
        if self.warning:
            warnings.warn(self.warning, stacklevel=3)
        return self.data

    def summary(self) -> pd.DataFrame:
        """A row for each column that was read."""
        names = ["read as", "header", "unit", "period", "count", "median"]
        values = [pd.Series(one.values) for one in self.columns]
        rows = [
            (one.role, one.header, one.unit, one.period, each.count(), each.dropna().median())
            for one, each in zip(self.columns, values, strict=True)
        ]
        return pd.DataFrame(rows, columns=names).set_index("read as")

    def _drop_blanks(self, columns: list[Column], all_needed: bool) -> None:
        """Keep the rows with all the answers in `columns`, or with any, and look for a total."""
        blanks = np.array([np.isnan(column.values) & self.kept for column in columns])
        self.kept &= ~(blanks.any(axis=0) if all_needed else blanks.all(axis=0))
        if not self.kept.any():
            names = listing([column.header for column in columns])
            raise ValueError(f"No row has a value for {names}; choose another file.")
        if (rows := self.rows[blanks.any(axis=0)]).size:
            what = f"{count(rows.size, 'row')} with a blank answer"
            if not all_needed and len(columns) > 1:
                what = f"{blanks.sum():,} blank month(s)"
            where = ", ".join(map(str, rows[:5])) + ", …" * (rows.size > 5)
            self.notes.insert(0, f"Left out {what} (row{'s' * (rows.size > 1)} {where}).")
        at = np.flatnonzero(self.kept)[-1]
        for column in self.columns:
            above, last = column.values[:at][self.kept[:at]], column.values[at]
            if abs(above.sum() - last) < 1e-4 * last and np.count_nonzero(above) > 2:
                column.query([at], "equals the sum of the rows above, and may be a total.")
