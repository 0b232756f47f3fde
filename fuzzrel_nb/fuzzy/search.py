"""The global extremes of a function over nested boxes.

SciPy's global optimisers take one box and one sign at a time. Here every level and both signs
advance together, so the model sees a few large batches, and what one box finds is tried in all.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from fuzzrel_nb.core.errors import ConvergenceError
from fuzzrel_nb.core.evaluation import Array
from fuzzrel_nb.fuzzy.sampling import design, lowest, place
from fuzzrel_nb.fuzzy.simplex import descend

Function = Callable[[Array], Array]

SUPPORT_SAMPLES, LEVEL_SAMPLES = 2**14, 2**10
SUPPORT_STARTS, LEVEL_STARTS, LATER_STARTS = 32, 8, 4
ZOOMS = (0.3, 0.1, 0.03)  # the widths of the closer looks around an optimum, in box widths
SHARED = 256  # the most optima that one round passes from box to box
ROUNDS = 40
TOLERANCE = 1e-6  # of the function's range: a round that gains less ends the search
DISTINCT = 1e-4  # of that range: optima that differ by less count as one


def extremes(function: Function, lows: Array, highs: Array) -> tuple[Array, Array]:
    """The least and the greatest value in each box. Row 0 is the box that holds the others."""
    # Task t minimises signs[t] × function over box t: first all the minima, then the maxima.
    count, size = lows.shape
    starts, scale = _survey(function, lows, highs)
    signs = np.repeat([1.0, -1.0], count)
    lows, highs = np.vstack([lows, lows]), np.vstack([highs, highs])
    rng = np.random.default_rng(0)  # fixed, so that a result never varies
    reach = 0.2 * SUPPORT_SAMPLES ** (-1 / size)  # a first simplex must not stride over a spike
    best, rugged = np.full(2 * count, np.inf), np.zeros(2 * count, bool)

    def objective(unit: Array, task: Any) -> Array:
        return signs[task] * function(place(unit, lows[task], highs[task]))

    for _ in range(ROUNDS):
        tasks = np.repeat(np.arange(2 * count), [len(points) for points in starts])
        ends, values = descend(
            objective, np.vstack(starts), tasks, reach, TOLERANCE * scale / 10, rng
        )
        previous = best.copy()
        np.minimum.at(best, tasks, values)
        scale = max(scale, -best[count:].min() - best[:count].min())
        if np.all(previous - best <= TOLERANCE * scale + 1e-14 * abs(best)):
            return best[:count], -best[count:]
        rugged[tasks[values - best[tasks] > DISTINCT * scale]] = True

        order = np.argsort(values - best[tasks], kind="stable")
        ends, tasks = ends[order], tasks[order]
        optima = place(ends, lows[tasks], highs[tasks])
        for task in range(2 * count):
            own, value_at = ends[tasks == task], partial(objective, task=task)
            width = np.where(highs[task] > lows[task], highs[task] - lows[task], np.inf)
            others = (optima[signs[tasks] == signs[task]][:SHARED] - lows[task]) / width
            candidates = np.unique(np.vstack([own, np.clip(others, 0, 1)]), axis=0)
            starts[task] = candidates[lowest(value_at(candidates), LATER_STARTS, DISTINCT * scale)]
            # Where a box has several optima, a better one often lies near or between them.
            if rugged[task] and previous[task] - best[task] > DISTINCT * scale:
                nearby = _look_around(value_at, starts[task][0])
                starts[task] = np.vstack([starts[task], *nearby, _look_between(value_at, own)])
    raise ConvergenceError(
        f"the search for the model's extremes was still gaining after {ROUNDS} rounds "
        f"({(previous - best).max():.3g} in the last): is the model noisy, or unbounded?"
    )


def _survey(function: Function, lows: Array, highs: Array) -> tuple[list[Array], float]:
    """Sample each box. Gives every task's starts, and the range that was seen."""
    minima, maxima, scale = [], [], 0.0
    for box, (low, high) in enumerate(zip(lows, highs, strict=True)):
        samples, keep = (LEVEL_SAMPLES, LEVEL_STARTS) if box else (SUPPORT_SAMPLES, SUPPORT_STARTS)
        plan = design(len(low), samples if (high > low).any() else 16)
        values = function(place(plan.points, low, high))
        minima.append(plan.points[plan.starts(values, keep)])
        maxima.append(plan.points[plan.starts(-values, keep)])
        scale = max(scale, float(np.ptp(values)))
    return minima + maxima, scale


def _look_around(value_at: Function, centre: Array) -> Iterator[Array]:
    """Starts from ever smaller boxes about a point, and from the lines through it."""
    box, line = design(len(centre), LEVEL_SAMPLES), design(1, LEVEL_SAMPLES)
    for zoom in ZOOMS:
        unit = np.clip(centre - zoom / 2, 0, 1 - zoom) + zoom * box.points
        yield unit[box.starts(value_at(unit), LATER_STARTS)]
    for axis in np.eye(len(centre), dtype=bool):
        unit = np.where(axis, line.points, centre)
        yield unit[line.starts(value_at(unit), 2)]


def _look_between(value_at: Function, optima: Array) -> Array:
    """Starts amid the best optima, which may ring a better one. They come best first."""
    leaders = optima[:SUPPORT_STARTS]
    first, second = np.triu_indices(len(leaders))
    halfway = (leaders[first] + leaders[second]) / 2
    apart = np.linalg.norm(leaders[first] - leaders[second], axis=1) > min(ZOOMS)
    centres = np.cumsum(leaders, axis=0) / np.arange(1, len(leaders) + 1)[:, None]
    points = np.vstack([halfway[apart], centres[1:], centres[-1:]])
    return points[lowest(value_at(points), LEVEL_STARTS)]
