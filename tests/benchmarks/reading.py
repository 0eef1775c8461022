"""A million clean rows: the readers against `pandas.read_csv` on the same file."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from mnocontract.readers import read_survey, read_usage

ROWS = 1_000_000


def cases():
    """(label, reader, table, options of both `to_csv` and `read_csv`)."""
    rng = np.random.default_rng(0)
    usage = pd.DataFrame({"monthly_mb": rng.lognormal(7.5, 1, ROWS).round(2)})
    export = usage.assign(
        user=np.arange(ROWS),
        month=rng.choice(["2024-01", "2024-02", "2024-03"], ROWS),
        city=rng.choice(["Hong Kong", "Málaga", "Zürich"], ROWS),
    )
    survey = pd.DataFrame({"theta": rng.uniform(10, 80, ROWS), "beta": rng.random(ROWS)}).round(2)
    yield "read_usage, one column", read_usage, usage, {}
    yield "read_usage, four columns", read_usage, export, {}
    yield "read_usage, decimal commas", read_usage, export, {"sep": ";", "decimal": ","}
    yield "read_survey", read_survey, survey, {}


def seconds(function, path, **options):
    start = time.perf_counter()
    function(path, **options)
    return time.perf_counter() - start


def peak_bytes(function, path):
    tracemalloc.start()
    try:
        function(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def measure() -> list[tuple[str, float, str, float]]:
    """Rows of (label, measured ratio, comparison, target)."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "clean.csv")
        for label, reader, table, options in cases():
            table.to_csv(path, index=False, **options)
            # Taking turns exposes both to the same load on the machine.
            pairs = [
                (seconds(reader, path), seconds(pd.read_csv, path, **options)) for _ in range(5)
            ]
            ours, theirs = np.min(pairs, axis=0)
            rows.append((f"{label}: time / pandas.read_csv", float(ours / theirs), "<=", 3.0))
            memory = peak_bytes(reader, path) / path.stat().st_size
            rows.append((f"{label}: peak memory / file size", memory, "<=", 10.0))
    return rows
