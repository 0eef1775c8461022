"""Single crossing."""

from dataclasses import dataclass

import numpy as np

from .._inputs import Indices


@dataclass(frozen=True, eq=False)
class Order:
    """Rows and columns in an order with increasing differences, or some that admit none."""

    found: bool
    types: Indices
    options: Indices

    def __bool__(self) -> bool:
        return self.found


def find(worth, scale):
    centred = worth - worth.mean(axis=0) - worth.mean(axis=1, keepdims=True) + worth.mean()
    columns = np.argsort(centred[(centred**2).sum(axis=1).argmax()], kind="stable")
    rows = np.argsort(worth[:, columns[-1]] - worth[:, columns[0]], kind="stable")
    cross = np.diff(np.diff(worth[np.ix_(rows, columns)], axis=0), axis=1)
    return Order(bool((cross >= -1e-12 * scale).all()), rows, columns)
