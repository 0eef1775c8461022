"""The key to the exercises of lessons 7 to 9."""

import numpy as np

from .._inputs import Floats
from .checker import Exercise
from .theory import arrays


def _best_fee(worth: Floats, cost: float, shares: Floats) -> float:
    return float(max(worth, key=lambda fee: (fee - cost) * shares[worth >= fee].sum()))


def _shortfall(worth: Floats, fees: Floats) -> float:
    return float(-(worth - fees).max(axis=1).min())


EXERCISES = {
    "7.1": Exercise(
        -11.662,
        "The fee is L(0) for the smallest-payoff type, and with no cap A(0) = d̄ = 1.",
        [
            (11.662, "Check the sign: this type buys data at 40 that it values at 16.2."),
            (-6.762, "That is the fee at π = 30."),
            (-1.19, "That is Λ₁, with β = 0.95. The smallest-payoff type has β = 0.51."),
            (-23.8, "Only the share 1 − β of demand is bought."),
        ],
    ),
    "7.2": Exercise(
        lambda new, base, least: np.mean(100 * (new[base > least] / base[base > least] - 1)),
        "Keep the cases with base > least, find 100·(new/base − 1) for each, and take the mean.",
        [
            (
                lambda new, base, _: np.mean(100 * (new / base - 1)),
                "Leave out the cases whose base is not above `least`.",
            ),
            (
                lambda new, base, least: np.mean(new[base > least] / base[base > least] - 1),
                "Return per cent, not a fraction.",
            ),
            (
                lambda new, base, least: (
                    100 * (new[base > least].sum() / base[base > least].sum() - 1)
                ),
                "That is the gain of the averages. Average the gains.",
            ),
        ],
        arrays(
            ([12, 9], [10, 6], 1),
            ([12, 6, 3, 2], [10, 4, 0.1, -1], 0.7),
            ([4, 5, 9], [5, 2, 3], 2),
        ),
    ),
    "7.3": Exercise(
        3.5,
        "Sweep capacity_cost for mechanisms 0 and 2, and compare the two columns of profit.",
        [
            (0.9, "That is the stated cost, where the gain is under 10%."),
            (5.6, "That is the cost fitted to the top cap. The gain passes 25% sooner."),
        ],
    ),
    "8.1": Exercise(
        _best_fee,
        "Try each worth as the fee. Those who subscribe are the types with worth ≥ fee.",
        [
            (
                lambda worth, cost, shares: max(
                    (x - cost) * shares[worth >= x].sum() for x in worth
                ),
                "That is the best profit. Return the fee that earns it.",
            ),
            (
                lambda worth, *_: worth.min(),
                "That keeps everyone. A higher fee may earn more from fewer.",
            ),
            (
                lambda worth, _, shares: _best_fee(worth, 0, shares),
                "Each subscriber earns the fee less the cost.",
            ),
        ],
        arrays(
            ([16, 36, 62], 6, [0.4, 0.4, 0.2]),
            ([20, 24], 2, [0.7, 0.3]),
            ([30, 18, 50], 16, [0.4, 0.3, 0.3]),
        ),
    ),
    "8.2": Exercise(
        3,
        "Divide the profit of max_plans=k by that of the unrestricted menu, for k = 1, 2, 3, …",
        [
            (2, "Two plans earn 98%: close, but short of 99%."),
            (8, "Eight plans earn it all. Far fewer reach 99%."),
        ],
    ),
    "8.3": Exercise(
        "never",
        'Choose "always", "sometimes" or "never". Was the new best menu allowed before?',
        [("sometimes", "Any menu that obeys the new rule was allowed without it, too.")],
    ),
    "9.1": Exercise(
        [14, 42],
        "Try each place to cut the sorted list, and keep the cut with the least sum of squares.",
        [
            ([42, 14], "Give the lower centre first."),
            ([12, 42], "A centre is the group's mean, not its median."),
            ([11, 34.667], "The answer 20 is nearer to the lower group."),
        ],
    ),
    "9.2": Exercise(
        lambda worth, fees: (worth - fees).argmax() if (worth - fees).max() >= 0 else -1,
        "Find the largest payoff, worth less fee. If even that is below 0, return −1.",
        [
            (
                lambda worth, fees: (worth - fees).argmax(),
                "A user whose best payoff is negative declines.",
            ),
            (
                lambda worth, fees: (worth - fees).argmax() if (worth - fees).max() > 0 else -1,
                "A user whose best payoff is exactly 0 subscribes.",
            ),
        ],
        arrays(
            ([10, 30, 35], [5, 20, 30]),
            ([3, 12, 15], [5, 20, 30]),
            ([5, 15, 18], [5, 20, 30]),
            ([20, 50, 70], [5, 20, 30]),
        ),
    ),
    "9.3": Exercise(
        lambda worth, fees: max(_shortfall(worth, fees), 0),
        "Find each respondent's best payoff. The discount must lift the lowest of these to 0.",
        [
            (_shortfall, "If everyone subscribes already, the discount is 0."),
            (
                lambda worth, fees: max(-(worth - fees).min(), 0),
                "A respondent needs one acceptable plan, not all of them.",
            ),
        ],
        arrays(
            ([[3, 12], [10, 30]], [5, 20]),
            ([[8, 12], [10, 30]], [5, 20]),
            ([[-4, 16], [1, 9], [9, 40]], [2, 19]),
        ),
    ),
}
