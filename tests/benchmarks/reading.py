"""The readers against `pandas.read_csv` on a million clean rows, and their eye for wild answers."""

import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from mnocontract.readers import read_form, read_survey, read_usage
from mnocontract.readers.cells import wild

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
    months = {f"Month {n} (GB)": rng.lognormal(2.5, 0.8, ROWS).round(2) for n in (1, 2, 3)}
    yield "read_form", read_form, survey.assign(**months), {}
    sessions = pd.DataFrame(
        {
            "user": rng.integers(10_000, size=ROWS),
            "date": rng.choice(pd.date_range("2024-01-01", "2024-12-31").astype(str), ROWS),
            "mb_used": rng.lognormal(5.5, 1, ROWS).round(2),
        }
    )
    yield "read_usage, summing connections", read_usage, sessions, {}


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


def wild_answers(classes=2000):
    """How often an honest synthetic class is flagged, and how often an added 1,000 is found."""
    rng = np.random.default_rng(0)

    def months(people, spread):
        habit = rng.normal(np.log(12), spread, (people, 1))
        return np.exp(habit + rng.normal(0, 0.35, (people, 3))).ravel()

    kinds = {
        "months of 30 people": lambda: months(30, 1.0),
        "months of 200 people": lambda: months(200, 1.0),
        "months of 30 very unequal people": lambda: months(30, 1.3),
        "30 valuations": lambda: rng.lognormal(1, 1, 30),
    }
    rows = []
    for label, draw in kinds.items():
        honest = [draw() for _ in range(classes)]
        alarms = np.mean([wild(values).any() for values in honest])
        found = np.mean([wild(np.append(values, 1000))[-1] for values in honest])
        rows.append((f"{label}: false alarms (%)", 100 * float(alarms), "<=", 5.0))
        rows.append((f"{label}: a 1,000 is named (%)", 100 * float(found), ">=", 75.0))
    return rows


def measure() -> list[tuple[str, float, str, float]]:
    """Rows of (label, measured ratio, comparison, target)."""
    rows = []
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "clean.csv")
        for label, reader, table, options in cases():
            table.to_csv(path, index=False, **options)
            # Taking turns exposes both to the same load on the machine.
            pairs = [
                (seconds(reader, path), seconds(pd.read_csv, path, **options)) for _ in range(5)
            ]
            ours, theirs = np.min(pairs, axis=0)
            rows.append((f"{label}: time / pandas.read_csv", float(ours / theirs), "<=", 5.0))
            memory = peak_bytes(reader, path) / path.stat().st_size
            rows.append((f"{label}: peak memory / file size", memory, "<=", 10.0))
    return rows + wild_answers()
