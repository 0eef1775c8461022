"""All that a solver without lemmas knows: two tables and the rules. A plan is (column, fee)."""

from typing import NamedTuple

import numpy as np

from .._inputs import Floats, Indices

ROUNDING = 1e-10  # payoffs that agree to this share of a typical sum are a tie
RARE = 1e-4  # beside the commonest type, a share this small is lost in a solver's tolerances
SEARCH = 'Pass method="search", which finds a good menu for any market, without a proof.'


class Tables(NamedTuple):
    """A row for each type, and a column for each thing that a plan may offer."""

    worth: Floats  # the highest fee that the type would accept
    margin: Floats  # what the seller earns from the type, before the fee
    shares: Floats
    scale: float  # a typical sum of money


class Rules(NamedTuple):
    """The options of `solve`."""

    exclusion: bool = False
    max_plans: int | None = None
    min_fee: float = -np.inf
    min_revenue: float = -np.inf


class Violation(NamedTuple):
    """Type `user` would gain by taking the plan of type `prefers`, or by leaving if it is None."""

    user: int
    prefers: int | None
    gain: float


class Menu(NamedTuple):
    """Some plans, who takes which (−1 declines), and the profit: −∞ if that breaks a rule."""

    columns: Indices
    fees: Floats
    choice: Indices
    profit: float


def choices(tables: Tables, columns: Indices, fees: Floats, exclusion: bool) -> Indices:
    """Each type's best plan, or −1. An indifferent type does what earns the seller most."""
    payoff, earned = np.zeros((2, columns.size + 1, tables.shares.size))
    payoff[:-1] = tables.worth.T[columns] - fees[:, None]
    earned[:-1] = tables.margin.T[columns] + fees[:, None]
    if not exclusion:
        earned[-1] = np.finfo(float).min  # declining is then a last resort
    earned[payoff < payoff.max(axis=0) - ROUNDING * tables.scale] = -np.inf
    choice = earned.argmax(axis=0)
    return np.where(choice < columns.size, choice, -1)


def offer(tables: Tables, rules: Rules, columns: Indices, fees: Floats) -> Menu:
    """Let everyone choose among these plans, and drop those that nobody takes."""
    fees = np.maximum(fees, rules.min_fee)
    fees = np.where(columns[:, None] == columns, fees, np.inf).min(axis=1, initial=np.inf)
    choice = choices(tables, columns, fees, rules.exclusion)
    served = np.flatnonzero(choice >= 0)
    taken, choice[served] = np.unique(choice[served], return_inverse=True)
    columns, fees, plan = columns[taken], fees[taken], choice[served]
    profit = tables.shares[served] @ (tables.margin[served, columns[plan]] + fees[plan])
    allowed = rules.exclusion or served.size == choice.size
    return Menu(columns, fees, choice, float(profit) if allowed else -np.inf)


def highest_fees(worth: Floats, choice: Indices) -> Floats:
    """The highest fees at which type i keeps plan choice[i], if it values plan j at worth[i, j].

    Start from what IR allows, and lower any fee whose payer would rather switch (Bellman–Ford).
    Every plan needs a holder.
    """
    holders = np.argsort(choice)[np.count_nonzero(choice < 0) :]
    own = worth[holders, choice[holders]]
    starts = np.searchsorted(choice[holders], np.arange(worth.shape[1]))
    fees = np.minimum.reduceat(own, starts)
    premium = np.minimum.reduceat(own[:, None] - worth[holders], starts)
    for _ in range(fees.size):
        fees = (fees + premium).min(axis=1)
    return fees


def priced(tables: Tables, rules: Rules, wanted: Indices) -> Menu:
    """The menu that gives type i the column wanted[i], or none for −1, at the highest fees.

    If no fees support that, some types choose otherwise, and the menu says so.
    """
    columns = np.unique(wanted[wanted >= 0])
    choice = np.where(wanted >= 0, np.searchsorted(columns, wanted), -1)
    fees = highest_fees(tables.worth[:, columns], choice) if columns.size else np.zeros(0)
    return offer(tables, rules, columns, fees)


def held(menu: Menu) -> Indices:
    """The column that each type holds, or −1."""
    return np.append(menu.columns, -1)[menu.choice]


def not_proved(why: str) -> RuntimeError:
    """The error of an exact method that gives up. It returns no answer that it has not proved."""
    return RuntimeError(
        f"The exact solver stopped before it proved a contract optimal: {why}. {SEARCH}"
    )
