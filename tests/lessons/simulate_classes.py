"""How far the contest's ± can be trusted: `python -m tests.lessons.simulate_classes [CLASSES]`.

Each synthetic class runs both rounds. Its menus are then offered to fresh people, with the true
demands that only the generator knows. The manual quotes 200 classes, which take half an hour.
"""

import sys
from functools import cache

import numpy as np
import pandas as pd

import mnocontract as mc
from mnocontract import contest
from mnocontract.samples import __main__ as generator

TERMS = mc.Market(mc.Demand([1, 1]), mc.UserTypes([1], [1]), 1, 3, 0.5, 0.09)
FIRST_SEED = 1000  # the formula for the ± was chosen on classes with lower seeds


@cache
def fresh_people(own_demand=True):
    theta, beta, means, months = generator.people(2000 if own_demand else 20_000, seed=999)
    market = TERMS.replace(types=mc.UserTypes(theta, beta))
    if not own_demand:
        return market.replace(demand=mc.Demand.from_samples(months.ravel(), 1))
    rounded = [float(f"{mean:.2g}") for mean in means]  # so that few demands need to be built
    laws = {mean: mc.Demand.lognormal(mean, generator.SPREAD, 250, 1) for mean in set(rounded)}
    return market.replace(demand=[laws[mean] for mean in rounded])


def one_class(size, own_demand, seed):
    """A row for each design's profit, and for each lead: its error, and its ±."""
    form = mc.read_form(generator.form(size, seed).encode())
    scores, world = contest.run(TERMS, form, own_demand=own_demand), fresh_people(own_demand)
    true = {name: contest.offer(menu, world).profit for name, menu in scores.menus.items()}
    clear = "wins clearly" in scores.verdict
    for place, (name, row) in enumerate(scores.table().iterrows()):
        yield name, row["tested"] - true[name], row["tested ±"], name == scores.best, clear
        for other, lead in scores.table(against=name).iloc[place + 1 :].iterrows():
            error = lead["lead"] - true[other] + true[name]
            yield f"{other} − {name}", error, lead["lead ±"], np.nan, np.nan


def coverage(size, own_demand, classes):
    """How often each ± covers the truth, and its mean width over 1.96 times the RMS error."""
    seeds = range(FIRST_SEED, FIRST_SEED + classes)
    rows = [row for seed in seeds for row in one_class(size, own_demand, seed)]
    table = pd.DataFrame(rows, columns=["what", "error", "margin", "wins", "clear winner"])
    table = table.assign(covered=table.error.abs() <= table.margin + 1e-9, error=table.error**2)
    means = table.set_index("what").astype(float).groupby("what", sort=False).mean()
    return means.assign(width=means.pop("margin") / (1.96 * means.pop("error") ** 0.5))


if __name__ == "__main__":
    for size in 30, 150:
        for own_demand in False, True:
            table = coverage(size, own_demand, int(sys.argv[1]) if sys.argv[1:] else 200)
            print(f"\n{size} people, {own_demand=}\n{table.round(3).to_string()}", flush=True)
