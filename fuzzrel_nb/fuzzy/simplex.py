"""Many Nelder–Mead searches of the unit cube at once. They need no gradient, so kinks are fine."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fuzzrel_nb.core.evaluation import Array

# Takes points shaped (searches, points, inputs) and each search's task, shaped (searches, 1).
Objective = Callable[[Array, NDArray[np.intp]], Array]

STEPS_AN_INPUT = 150


def descend(
    objective: Objective,
    starts: Array,
    tasks: NDArray[np.intp],
    reach: float,
    tolerance: float,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """The best point that each search finds from its start, and the value there.

    A simplex can stall, so the caller restarts the searches until they gain nothing.
    """
    count, size = starts.shape

    def value_at(angles: Array, rows: NDArray[np.intp]) -> Array:
        return objective(_fold(angles), tasks[rows, None])

    # Gao and Han's coefficients, which keep the method efficient as inputs are added.
    n = max(size, 2)
    expand, contract, shrink = 1 + 2 / n, 0.75 - 0.5 / n, 1 - 1 / n
    edges = reach * np.linalg.qr(rng.normal(size=(count, size, size))).Q
    first = np.arccos(1 - 2 * starts)[:, None] / np.pi
    simplexes = np.concatenate([first, first + edges], axis=1)
    rows = np.arange(count)
    values = value_at(simplexes, rows)

    for _ in range(STEPS_AN_INPUT * n):
        order = np.argsort(values[rows], axis=1)
        simplexes[rows], values[rows] = (
            simplexes[rows[:, None], order],
            values[rows[:, None], order],
        )
        width = np.ptp(simplexes[rows], axis=1).max(axis=1)
        rows = rows[(values[rows, -1] - values[rows, 0] > tolerance) & (width > 1e-13)]
        if not rows.size:
            break
        best, second_worst, worst = values[rows, 0], values[rows, -2], values[rows, -1]
        centre = simplexes[rows, :-1].mean(axis=1, keepdims=True)
        away = centre - simplexes[rows, -1:]
        point = centre + away
        value = value_at(point, rows)[:, 0]

        poor = value >= second_worst
        factor = np.where(poor, np.where(value < worst, contract, -contract), expand)
        improved = np.zeros(len(rows), bool)
        if (again := np.flatnonzero(poor | (value < best))).size:
            other = centre[again] + factor[again, None, None] * away[again]
            other_value = value_at(other, rows[again])[:, 0]
            wins = other_value < np.minimum(value, worst)[again]
            point[again[wins]], value[again[wins]] = other[wins], other_value[wins]
            improved[again[wins]] = True
        moved = ~poor | improved
        simplexes[rows[moved], -1], values[rows[moved], -1] = point[moved, 0], value[moved]
        if (stuck := rows[~moved]).size:
            simplexes[stuck, 1:] += (shrink - 1) * (simplexes[stuck, 1:] - simplexes[stuck, :1])
            values[stuck, 1:] = value_at(simplexes[stuck, 1:], stuck)

    winners = np.arange(count), values.argmin(axis=1)
    return _fold(simplexes[winners]), values[winners]


def _fold(angles: Array) -> Array:
    """Fold all space smoothly into the cube, so that a simplex never flattens against a face."""
    return (1 - np.cos(np.pi * angles)) / 2
