"""Read a usage export or a class survey from CSV, TSV or xlsx, as people really save them.

A file passes through `source` (bytes), `delimited` or `workbook` (rows), `header` (which
columns) and `cells` (numbers), joined by `table`. Then `usage` or `survey` applies the units.
"""

from .survey import read_survey
from .usage import read_usage

__all__ = ["read_survey", "read_usage"]
