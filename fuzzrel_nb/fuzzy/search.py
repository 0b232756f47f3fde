"""The global extremes of a function over nested boxes.

SciPy's global optimisers take one box and one sign at a time. Here every level and both signs
advance together, so the model sees a few large batches, and what one box finds is tried in all.
"""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.stats import qmc

from fuzzrel_nb.core.errors import ConvergenceError
from fuzzrel_nb.core.evaluation import Array
from fuzzrel_nb.fuzzy.simplex import descend

Function = Callable[[Array], Array]

SUPPORT_SAMPLES, LEVEL_SAMPLES = 2**14, 2**10
SUPPORT_STARTS, LEVEL_STARTS = 32, 8
SHARED = 256  # the most optima that one round passes from box to box
ROUNDS = 40
TOLERANCE = 1e-6  # of the function's range: a round that gains less ends the search


def extremes(function: Function, lows: Array, highs: Array) -> tuple[Array, Array]:
    """The least and the greatest value in each box. Row 0 is the box that holds the others."""
    # Task t minimises signs[t] × function over box t: first all the minima, then the maxima.
    count, size = lows.shape
    signs = np.repeat([1.0, -1.0], count)
    lows, highs = np.vstack([lows, lows]), np.vstack([highs, highs])
    tasks, starts, scale = _survey(function, lows[:count], highs[:count])
    rng = np.random.default_rng(0)  # fixed, so that a result never varies
    best, reach = np.full(2 * count, np.inf), 0.5 * LEVEL_SAMPLES ** (-1 / size)

    for _ in range(ROUNDS):

        def objective(unit: Array, rows: NDArray[np.intp], tasks: NDArray = tasks) -> Array:
            t = tasks[rows, None]
            return signs[t] * function(place(unit, lows[t], highs[t]))

        ends, values = descend(objective, starts, reach, TOLERANCE * scale / 10, rng)
        previous = best.copy()
        np.minimum.at(best, tasks, values)
        scale = max(scale, -best[count:].min() - best[:count].min())
        if np.all(previous - best <= TOLERANCE * scale + 1e-14 * abs(best)):
            return best[:count], -best[count:]
        optima = place(ends, lows[tasks], highs[tasks])
        leading = np.argsort(values - best[tasks], kind="stable")
        tasks, starts = _exchange(function, optima[leading], tasks[leading], lows, highs, scale)
    raise ConvergenceError(
        f"the search for the model's extremes was still gaining after {ROUNDS} rounds "
        f"({(previous - best).max():.3g} in the last): is the model noisy, or unbounded?"
    )


def corners(size: int) -> Array:
    """The corners of the unit cube."""
    return np.array(list(product([0.0, 1.0], repeat=size)))


def place(unit: Array, lows: Array, highs: Array) -> Array:
    """Points of the unit cube in a box, which rounding never makes them leave."""
    return np.clip(lows * (1 - unit) + highs * unit, lows, highs)


def _survey(function: Function, lows: Array, highs: Array) -> tuple[NDArray, Array, float]:
    """Sample each box, and start from the best samples that beat all their neighbours."""
    count, size = lows.shape
    tasks, starts = [], []
    scale = 0.0
    for box in range(count):
        samples, keep = (LEVEL_SAMPLES, LEVEL_STARTS) if box else (SUPPORT_SAMPLES, SUPPORT_STARTS)
        unit, neighbours = _design(size, samples)
        sampled = function(place(unit, lows[box], highs[box]))
        scale = max(scale, float(np.ptp(sampled)))
        for task, values in ((box, sampled), (box + count, -sampled)):
            pits = np.flatnonzero(values <= values[neighbours].min(axis=1))
            _, distinct = np.unique(values[pits], return_index=True)  # one start for a plateau
            starts.append(unit[pits[distinct[:keep]]])
            tasks += [task] * len(starts[-1])
    return np.array(tasks), np.vstack(starts), scale


@cache
def _design(size: int, samples: int) -> tuple[Array, NDArray[np.intp]]:
    """Points of the unit cube, some on its faces and corners, and each one's neighbours."""
    points = np.clip(qmc.Sobol(size, rng=0).random(samples) * 1.1 - 0.05, 0, 1)
    if 2**size <= samples:
        points = np.vstack([points, corners(size)])
    points = np.unique(np.vstack([points, np.full(size, 0.5)]), axis=0)
    return points, KDTree(points).query(points, k=2 * size + 3, eps=size / 10)[1]


def _exchange(
    function: Function, optima: Array, owners: NDArray, lows: Array, highs: Array, scale: float
) -> tuple[NDArray, Array]:
    """Try the optima in every box, moved inside it, and start again from the best few."""
    count = len(lows) // 2
    tasks, starts = [], []
    for task, (low, high) in enumerate(zip(lows, highs, strict=True)):
        kin = optima[owners // count == task // count][:SHARED]
        points = np.unique(np.clip(np.vstack([optima[owners == task], kin]), low, high), axis=0)
        values = function(points) * (1 if task < count else -1)
        order = np.argsort(values, kind="stable")
        distinct = np.diff(values[order], prepend=-np.inf) > 1e-3 * scale
        chosen = points[order[distinct][: LEVEL_STARTS // 2]]
        starts.append((chosen - low) / np.where(high > low, high - low, 1))
        tasks += [task] * len(chosen)
    return np.array(tasks), np.vstack(starts)
