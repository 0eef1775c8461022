"""Speed as ratios within one run: `python -m tests.benchmarks [solver reading frames lessons]`.

Each module has `measure()`, which returns rows of (label, ratio, ">=" or "<=", target).
"""
