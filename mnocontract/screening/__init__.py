"""Screening on any table: one principal, and an agent whose type is private (lesson 12)."""

from .order import Order
from .problem import Screening
from .results import Outcome, Report, Solution

__all__ = ["Order", "Outcome", "Report", "Screening", "Solution"]
