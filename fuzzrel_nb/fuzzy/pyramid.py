"""The interference of a fuzzy capacity and a fuzzy demand."""

from dataclasses import dataclass

import numpy as np

from fuzzrel_nb.core.evaluation import Array
from fuzzrel_nb.core.interval import Interval
from fuzzrel_nb.fuzzy.numbers import FuzzyNumber, as_fuzzy


@dataclass(frozen=True)
class Interference:
    """Three measures of how a demand compares with a capacity. None is a probability.

    Attributes:
        reliability: the safe share of the volume.
        possibility: of failure: the highest level at which some pair of values fails.
        necessity: of failure: one minus the highest level at which some pair is safe.
        volume: of the stacked rectangles, in the square of the inputs' unit.
        failure_volume: the part of it in which the demand reaches the capacity.
    """

    reliability: float
    possibility: float
    necessity: float
    volume: float
    failure_volume: float

    def __repr__(self) -> str:
        return f"Interference({', '.join(f'{k}={v:.6g}' for k, v in vars(self).items())})"


def interference(capacity: FuzzyNumber | float, demand: FuzzyNumber | float) -> Interference:
    """Stack the rectangles that the two numbers' cuts span, and cut them where demand = capacity.

    The volumes are exact for the stored cuts. A crisp side has no volume, and gets the limit of
    an ever thinner triangle; two equal crisp sides give a reliability of one half.

    >>> from fuzzrel_nb import fuzzy
    >>> result = interference(fuzzy.triangular(3, 4, 5), fuzzy.triangular(2, 3, 4))
    >>> print(f"{result.reliability:.4f} {result.possibility} {result.necessity}")
    0.9375 0.5 0.0
    """
    capacity, demand = as_fuzzy("capacity", capacity), as_fuzzy("demand", demand)
    levels = np.union1d(capacity.levels, demand.levels)
    strong, load = capacity.cut(levels), demand.cut(levels)
    possibility = _highest_level(levels, load.high - strong.low, inclusive=True)
    safe_level = _highest_level(levels, strong.high - load.low, inclusive=False)

    # The failing area is quadratic in α between the levels at which the line demand = capacity
    # passes a corner, so two Gauss points a piece integrate it exactly.
    passes = [_zeros(levels, w - f) for w in load for f in strong]
    edges = np.unique(np.concatenate([levels, *passes]))
    middles, halves = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    alphas = np.clip(np.r_[middles - halves / np.sqrt(3), middles + halves / np.sqrt(3)], 0, 1)
    weights = np.r_[halves, halves]
    strong, load = capacity.cut(alphas), demand.cut(alphas)
    widths = [cut.high - cut.low for cut in (strong, load)]
    volume = float(weights @ (widths[0] * widths[1]))
    weights = weights * np.prod([w / w.max() if w.any() else 1 - alphas for w in widths], axis=0)
    failing = float(np.clip(np.average(_failing_share(strong, load), weights=weights), 0, 1))
    return Interference(1 - failing, possibility, 1 - safe_level, volume, failing * volume)


def _failing_share(capacity: Interval, demand: Interval) -> Array:
    """The share of each rectangle in which demand exceeds capacity, even if it is only a line."""
    capacity_width, demand_width = capacity.high - capacity.low, demand.high - demand.low

    def exceeded(x: Array) -> Array:
        step = (1 + np.sign(x - capacity.low)) / 2
        ramp = np.divide(x - capacity.low, capacity_width, out=step, where=capacity_width > 0)
        return np.clip(ramp, 0, 1)

    start, end = (np.clip(x, *demand) for x in capacity)
    area = (end - start) * (exceeded(start) + exceeded(end)) / 2 + (demand.high - end)
    return np.divide(area, demand_width, out=exceeded(demand.low), where=demand_width > 0)


def _zeros(levels: Array, gap: Array) -> Array:
    i = np.flatnonzero(np.sign(gap[:-1]) * np.sign(gap[1:]) < 0)
    return levels[i] + np.diff(levels)[i] * gap[i] / (gap[i] - gap[i + 1])


def _highest_level(levels: Array, gap: Array, *, inclusive: bool) -> float:
    """The least upper bound of the levels at which a shrinking gap is positive (or zero)."""
    holds = gap >= 0 if inclusive else gap > 0
    if holds[-1] or not holds[0]:
        return float(holds[-1])
    i = holds.argmin() - 1
    return float(levels[i] + (levels[i + 1] - levels[i]) * gap[i] / (gap[i] - gap[i + 1]))
