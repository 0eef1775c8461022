"""A screening problem, as two tables."""

from functools import cached_property

import numpy as np

from .. import _inputs
from ..solvers import milp
from ..solvers.tables import Rules, Tables, held
from .order import find
from .results import Report, Solution


class Screening:
    """A screening problem."""

    def __init__(
        self, agent, principal, weight=None, outside=0.0, payer="agent", types=None, options=None
    ):
        self.agent = _inputs.signed("agent", agent)
        n, m = self.agent.shape
        self.principal = np.broadcast_to(_inputs.signed("principal", principal), (n, m))
        self.weight = _inputs.shares(
            "weight", np.ones(n) if weight is None else _inputs.vector("weight", weight)
        )
        self.outside = np.broadcast_to(_inputs.signed("outside", outside), n)
        self.payer = payer
        frame = hasattr(agent, "columns")
        self.types = tuple((agent.index if frame else range(n)) if types is None else types)
        self.options = tuple((agent.columns if frame else range(m)) if options is None else options)

    @classmethod
    def from_market(cls, market):
        """The market's tables."""
        worth = market.virtual_payoff(market.grid)
        return cls(
            worth,
            market.surplus(market.grid) - worth,
            market.types.weight,
            options=market.grid.tolist(),
        )

    @cached_property
    def tables(self):
        """The problem as the solvers see it."""
        worth = self.agent - self.outside[:, None]
        return Tables(worth, self.principal, self.weight, float(abs(worth).max()) or 1.0)

    def _solution(self, choice, fees, method, reason):
        return Solution(
            self, choice, 0.0 + (fees if self.payer == "agent" else -fees), method, reason, True
        )

    def solve(self, method="auto", allow_exclusion=False, max_plans=None, budget=None):
        """The best menu."""
        rules = Rules(
            allow_exclusion, max_plans, min_revenue=-np.inf if budget is None else -budget
        )
        menu = milp.mixed_integer(self.tables, rules)
        return self._solution(
            held(menu), np.append(menu.fees, 0)[menu.choice], "milp", "It needs no order."
        )

    def first_best(self, allow_exclusion=False):
        """The best outcome if types could be seen."""
        surplus = self.tables.worth + self.principal
        choice = np.where(allow_exclusion & (surplus.max(axis=1) < 0), -1, surplus.argmax(axis=1))
        fees = np.where(choice < 0, 0, self.tables.worth[np.arange(choice.size), choice])
        return self._solution(
            choice, fees, "first best", "The principal sees each type, so IC is dropped."
        )

    def check(self, choice, payments):
        """Test IC and IR."""
        return Report(self, np.array(choice), np.array(payments, dtype=float))

    def order(self):
        """An order with single crossing."""
        return find(self.tables.worth, self.tables.scale)
