"""The course's live pictures. Each function returns a new `Explorer`, with a state of its own."""

from .allocation import fill_the_table, iron_the_values, three_methods
from .beyond import menu_rules, own_demand, who_is_served
from .constraints import envy_matrix, fee_chain, pair_region, raise_a_fee
from .estimation import demand_fit, safety_margin, survey_groups
from .experiments import menus_by_mechanism, which_claims_survive
from .explorer import Explorer
from .ordering import two_curves, type_order
from .rollover import overage_curves, rollover_balance, twelve_months
from .screening import surplus_and_rent, two_type_menu
from .start import be_the_operator, optimal_menu
from .uploads import your_market

__all__ = [
    "Explorer",
    "be_the_operator",
    "demand_fit",
    "envy_matrix",
    "fee_chain",
    "fill_the_table",
    "iron_the_values",
    "menu_rules",
    "menus_by_mechanism",
    "optimal_menu",
    "overage_curves",
    "own_demand",
    "pair_region",
    "raise_a_fee",
    "rollover_balance",
    "safety_margin",
    "surplus_and_rent",
    "survey_groups",
    "three_methods",
    "twelve_months",
    "two_curves",
    "two_type_menu",
    "type_order",
    "which_claims_survive",
    "who_is_served",
    "your_market",
]
