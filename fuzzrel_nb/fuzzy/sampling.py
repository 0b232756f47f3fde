"""Where to start local searches of the unit cube."""

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.stats import qmc

from fuzzrel_nb.core.evaluation import Array

OUTLIER = 8  # times the typical departure of a sample from the plane through its neighbours


class Design(NamedTuple):
    """Points of the unit cube, some on its faces and corners."""

    points: Array
    neighbours: NDArray[np.intp]
    weights: Array  # predict a point's value from its neighbours', exactly if they lie in a plane

    def starts(self, values: Array, keep: int) -> NDArray[np.intp]:
        """The best samples that no neighbour beats, and those that are surprisingly low.

        On a slope, a sample near a narrow spike need not beat its neighbours, but it is a surprise.
        """
        around = values[self.neighbours]
        pits = np.flatnonzero(values <= around.min(axis=1))
        surprise = values - (self.weights * around).sum(axis=1)
        typical = np.mean(abs(surprise)) + 1e-12 * abs(values).max()
        dents = np.flatnonzero(surprise < -OUTLIER * typical)
        return np.union1d(
            pits[lowest(values[pits], keep)], dents[lowest(surprise[dents], keep // 2)]
        )


@cache
def design(size: int, samples: int) -> Design:
    """About that many points for `size` inputs; a quarter as many for one."""
    sobol = qmc.Sobol(size, rng=0).random(samples // 4 if size == 1 else samples)
    extra = corners(size) if 2**size <= samples else np.empty((0, size))
    points = np.unique(
        np.vstack([np.clip(1.1 * sobol - 0.05, 0, 1), extra, [size * [0.5]]]), axis=0
    )
    near = min(2 * size + 3, len(points))
    neighbours = KDTree(points).query(points, k=near, eps=size / 10)[1][:, 1:]
    offsets = np.insert(points[neighbours] - points[:, None], 0, 1, axis=2)
    return Design(points, neighbours, np.linalg.pinv(offsets)[:, 0])


def lowest(values: Array, keep: int, gap: float = 0.0) -> NDArray[np.intp]:
    """The lowest few values, skipping any within `gap` of the last: a plateau needs one start."""
    order = np.argsort(values, kind="stable")
    return order[np.diff(values[order], prepend=-np.inf) > gap][:keep]


def corners(size: int) -> Array:
    """The corners of the unit cube."""
    return np.array(list(product([0.0, 1.0], repeat=size)))


def place(unit: Array, lows: Array, highs: Array) -> Array:
    """Points of the unit cube in a box, which rounding never makes them leave."""
    return np.clip(lows * (1 - unit) + highs * unit, lows, highs)
