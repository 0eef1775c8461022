"""The key to the exercises of lessons 1 to 6."""

from itertools import combinations
from typing import Any

import numpy as np

from .._inputs import Floats
from ..allocation import dqa
from ..demand import Demand
from ..market import Market
from ..mechanisms import expected_overage
from ..solver import solve
from ..users import UserTypes
from .checker import Exercise

TOY = np.array([0.1, 0.2, 0.3, 0.2, 0.1, 0.1])


def arrays(*cases: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    """The cases, with each list turned into an array."""
    return [
        tuple(np.array(x, dtype=float) if isinstance(x, list) else x for x in case)
        for case in cases
    ]


def _low_cap(h: float) -> float:
    types = UserTypes([20, 60], [1, 1], [1 - h, h])
    return float(solve(Market(Demand(TOY), types, mechanism=0, capacity_cost=4)).caps[0])


def _slack(w: Floats, overage: Floats, fees: Floats) -> Floats:
    """In each pair of neighbours, how far the lower is from moving up, and the upper down."""
    saved, step = -np.diff(overage), np.diff(fees)
    return np.array([step - w[:-1] * saved, w[1:] * saved - step])


def _rents(worth: Floats, anchor: int) -> Floats:
    rents = np.zeros(len(worth))
    for i in [*range(anchor - 1, -1, -1), *range(anchor + 1, len(worth))]:
        j = i + 1 if i < anchor else i - 1
        rents[i] = rents[j] + worth[i, j] - worth[j, j]
    return rents


def _no_pooling(gains: Floats) -> float:
    rows = range(len(gains))
    return max(gains[rows, caps].sum() for caps in combinations(range(gains.shape[1]), len(gains)))


EXERCISES = {
    "1.1": Exercise(
        [4, 3, 1],
        "Keep two numbers for each month: the balance that comes in, and the cap left unspent.",
        [
            ([4, 1, 1], "Under cap first, month 2 spends its own cap and the old balance expires."),
            (
                [4, 3, 3],
                "Under rollover first, the balance pays for month 2, so its whole cap survives.",
            ),
            ([4, 1, 3], "The last two are swapped: cap first comes before rollover first."),
        ],
    ),
    "1.2": Exercise(
        [7 / 8, 1 / 8],
        "Find the chance of going from 0 to 1, and from 1 to 0. In the long run the two flows "
        "are equal.",
        [
            ([0.9, 0.1], "That is cap first. Here a balance of 1 also survives a demand of 1 GB."),
            ([1 / 8, 7 / 8], "Give the probability of a balance of 0 first."),
        ],
    ),
    "1.3": Exercise(
        0.5,
        "Is there ever a month in which some of the cap is left?",
        [(0, "Rollover moves spare data between months, and this user never has any to spare.")],
    ),
    "1.4": Exercise(
        lambda pmf, cap: expected_overage(Demand(pmf), 1)[cap],
        "np.convolve(pmf, pmf)[k] is the chance that two months add up to k GB.",
        [
            (
                lambda pmf, cap: 2 * expected_overage(Demand(pmf), 1)[cap],
                "That is two months' overage: halve it.",
            ),
            (
                lambda pmf, cap: expected_overage(Demand(pmf), 0)[cap],
                "That is the traditional plan, with no rollover.",
            ),
        ],
        arrays(
            (list(TOY), 2),
            ([0.5, 0, 0, 0, 0.5], 1),
            ([0.25, 0.25, 0.5], 0),
            ([0.6, 0.1, 0.1, 0.2], 2),
        ),
    ),
    "2.1": Exercise(
        17.5,
        "Find w first. The payoff is θ·d̄ − w·A(Q) − Π, with d̄ = 2.3 and A(2) = 0.7.",
        [
            (67.5, "That is the virtual payoff L. The user also pays the fee."),
            (14, "Only half of the overage is given up. The other half is bought at π."),
            (
                21,
                "Only half of the overage is bought. The other half is given up, and was worth θ.",
            ),
            (28, "You counted the data given up, but not the overage bill."),
        ],
    ),
    "2.2": Exercise(
        "low",
        'Choose "low", "high", "both" or "neither". Which cap appears in the rent?',
        [
            ("high", "Nobody wants to copy the high type, so its cap affects no rent."),
            (
                "both",
                "The high type's cap appears only in its own surplus, and h merely scales that.",
            ),
            ("neither", "That is so in the first best. Here h sets how much the rent weighs."),
        ],
    ),
    "2.3": Exercise(
        _low_cap,
        "Maximise (1 − h)·(low surplus) − h·(rent) over the caps 0 to 5.",
        [
            (lambda h: 3, "That is the first best. Subtract the rent that the cap concedes."),
            (lambda h: _low_cap(h / (1 + h)), "Weigh the low type's surplus by its share, 1 − h."),
        ],
        [(0.01,), (0.1,), (0.12,), (0.15,), (0.2,), (0.22,), (0.5,)],
    ),
    "3.1": Exercise(
        "B",
        'Choose "A", "B" or "C". Work out w = θβ + π(1 − β) for each.',
        [
            ("A", "A has the highest valuation, but would buy most of its overage at π = 30."),
            ("C", "C pays the largest overage bill, but w also counts the value of data given up."),
        ],
    ),
    "3.2": Exercise(
        lambda theta_a, beta_a, theta_b, beta_b: (
            (theta_b * beta_b - theta_a * beta_a) / (beta_b - beta_a)
        ),
        "Set the two values of w equal. The equation is linear in π.",
        [
            (
                lambda a, x, b, y: (a * x - b * y) / (y - x),
                "The sign is wrong: two types with one θ should tie at π = θ.",
            )
        ],
        [(60, 0.2, 60, 0.9), (50, 0.2, 35, 1.0), (20, 0.5, 60, 0.9), (40, 0.75, 30, 0.25)],
    ),
    "3.3": Exercise(
        lambda thetas, betas, pi: (thetas.min(), betas.max() if pi < thetas.min() else betas.min()),
        "The valuation is always the lowest. Compare it with π to choose β.",
        [
            (
                lambda t, b, pi: (b.max() if pi < t.min() else b.min(), t.min()),
                "Return the valuation first, and β second.",
            ),
            (
                lambda t, b, pi: (t.min(), b.min() if pi < t.min() else b.max()),
                "That is Λ₁, the least keen type, not the worst off.",
            ),
            (
                lambda t, b, pi: (t.min(), b.min()),
                "When π is below every valuation, moving to Wi-Fi is a loss.",
            ),
        ],
        arrays(
            ([20, 60], [0.5, 0.9], 30),
            ([20, 60], [0.5, 0.9], 10),
            ([36, 16, 62], [0.8, 0.3, 0.6], 100),
            ([45, 35], [1, 0.2], 30),
        ),
    ),
    "4.1": Exercise(
        [57, 64.2],
        "Going from 2 GB to 4 GB saves 0.7 − 0.1 GB of overage. Price that at each type's w.",
        [
            ([27, 34.2], "Those are the steps in fee. Add type 3's fee of 30."),
            ([64.2, 57], "Give the lower bound first."),
        ],
    ),
    "4.2": Exercise(
        [625, 49],
        "With n types, each has one IR and n − 1 IC constraints. There are n − 1 pairs of "
        "neighbours.",
        [
            ([625, 25], "Each pair of neighbours has two constraints, one in each direction."),
            ([600, 48], "Count the IR constraints too."),
        ],
    ),
    "4.3": Exercise(
        lambda w, overage, fees: bool((_slack(w, overage, fees) >= 0).all()),
        "Each step in fee must lie between the lower w and the higher w times the overage saved.",
        [
            (
                lambda *menu: (_slack(*menu)[1] >= 0).all(),
                "Also check that the less keen neighbour does not move up.",
            ),
            (
                lambda *menu: (_slack(*menu)[0] >= 0).all(),
                "Also check that the keener neighbour does not move down.",
            ),
            (lambda *menu: (_slack(*menu) > 0).all(), "A tie is allowed: use ≤, not <."),
        ],
        arrays(
            ([20, 40, 60], [2, 1, 0.5], [0, 30, 55]),
            ([20, 40, 60], [2, 1, 0.5], [0, 10, 35]),
            ([20, 40, 60], [2, 1, 0.5], [0, 30, 65]),
            ([20, 40, 60], [1, 1, 0], [5, 5, 55]),
            ([20, 40], [0, 1], [30, 0]),
        ),
    ),
    "5.1": Exercise(
        [-5.1, 28.5, 28.5, 62.7],
        "Begin with type 2, whose fee is L₂(2). Each step uses the w of the type that is being "
        "priced.",
        [
            (
                [-2.3, 28.5, 28.5, 62.7],
                "At −2.30, type 1 would rather take plan 2. Its IC binds, not its IR.",
            ),
            (
                [-11.5, 28.5, 28.5, 62.7],
                "The step down to type 1 uses type 1's own w, which is 21.",
            ),
            ([-5.1, 28.5, 28.5, 55.5], "The step up to type 4 uses type 4's own w, which is 57."),
            (
                [-2.3, 37.7, 37.7, 71.9],
                "The chain starts at the smallest-payoff type, which is type 2.",
            ),
        ],
    ),
    "5.2": Exercise(
        "nobody",
        'Choose "nobody", "type 4" or "everybody". Whose fee is worked out from plan 4?',
        [
            (
                "type 4",
                "Its fee falls by all that the lost cap was worth, which leaves it as content "
                "as with plan 3.",
            ),
            ("everybody", "The chain runs outwards from ε, and no link comes after plan 4."),
        ],
    ),
    "5.3": Exercise(
        _rents,
        "If j is i's neighbour on the side of the anchor, rent[i] = rent[j] + worth[i, j] − "
        "worth[j, j].",
        [
            (
                lambda worth, _: _rents(worth, 0),
                "Start from the anchor, and work outwards in both directions.",
            ),
            (
                lambda worth, anchor: worth.diagonal() - _rents(worth, anchor),
                "Those are the fees. Return what each type keeps.",
            ),
        ],
        arrays(
            ([[18, 46], [54, 138]], 0),
            ([[16.6, 31.3, 39.7], [11, 28.5, 38.5], [75, 106.5, 124.5]], 1),
            ([[30, 40, 45], [10, 30, 40], [-20, 10, 25]], 2),
        ),
    ),
    "6.1": Exercise(
        [6, 6, 8],
        "The first row of H is [2, 5, 5]. Add the second row of G, then keep the best so far.",
        [
            ([6, 6, 4], "Add to the first row of H, not of G, and then take the running maximum."),
            ([6, 6, 6], "Add to the first row of H, not of G: type 1 may stay at a smaller cap."),
            (
                [6, 9, 9],
                "Type 1's cap cannot exceed type 2's. Add first, and take the running maximum "
                "after.",
            ),
        ],
    ),
    "6.2": Exercise(
        _no_pooling,
        "A type at cap q now builds on H(n − 1, q − 1): shift the row above by one, with −∞ in "
        "front.",
        [
            (lambda gains: dqa(gains).value, "That allows equal caps."),
            (lambda gains: gains.max(axis=1).sum(), "That ignores the order of the caps."),
        ],
        arrays(
            ([[1, 5, 2], [0, 6, 3]],),
            ([[3, 0, 4], [0, 2, -5]],),
            ([[-1, -2, 9, 0], [9, -3, -4, 0], [9, 9, -5, -6]],),
            ([[2, 7, 1]],),
        ),
    ),
    "6.3": Exercise(
        [2, 4, 4, 7],
        "Pool the two neighbours that are out of order, at their weighted mean.",
        [
            ([2, 5.5, 5.5, 7], "Weigh the mean: the third type counts twice."),
            ([1, 2, 7, 10], "Sorting would change who is who. Pool neighbours instead."),
            ([2, 10, 10, 10], "That is a running maximum. Ironing keeps the weighted total."),
        ],
    ),
}
