"""Fuzzy numbers, stored as their α-cuts."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fuzzrel_nb.core.errors import InputError, finite
from fuzzrel_nb.core.evaluation import Array, plain
from fuzzrel_nb.core.interval import Interval


@dataclass(frozen=True, eq=False)
class FuzzyNumber:
    """Nested intervals, one for each level α from 0 to 1, joined by straight lines.

    Build one with `triangular`, `trapezoidal`, `gaussian` or `from_cuts`.

    Attributes:
        levels: the stored levels, rising from 0 to 1.
        lows: each level's lower end.
        highs: each level's upper end.
    """

    levels: Array
    lows: Array
    highs: Array

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, _frozen(name, value))
        levels, lows, highs = self.levels, self.lows, self.highs
        if not len(levels) == len(lows) == len(highs):
            counts = f"{len(levels)}, {len(lows)} and {len(highs)}"
            raise InputError(f"levels, lows and highs must be equally long, not {counts}")
        check_levels(levels)
        if (bad := lows > highs).any():
            raise InputError(f"the cut at level {levels[bad.argmax()]:g} has low above high")
        if (bad := (np.diff(lows) < 0) | (np.diff(highs) > 0)).any():
            outer, inner = levels[bad.argmax()], levels[bad.argmax() + 1]
            raise InputError(f"cuts must be nested: level {inner:g} reaches outside {outer:g}")

    def cut(self, alpha: ArrayLike) -> Interval:
        """The values whose membership is at least `alpha`; at 0, the whole support.

        An array of levels gives an interval of arrays.
        """
        alpha = check_alpha(alpha)
        return Interval(*(plain(np.interp(alpha, self.levels, x)) for x in (self.lows, self.highs)))

    def membership(self, x: ArrayLike) -> Any:
        """How possible `x` is, from 0 to 1."""
        x = np.asarray(x, dtype=float)
        rising = np.interp(x, self.lows, self.levels, left=0)
        falling = np.interp(-x, -self.highs, self.levels, left=0)
        return plain(np.minimum(rising, falling))

    def __repr__(self) -> str:
        support, core = ("[{:.6g}, {:.6g}]".format(*self.cut(alpha)) for alpha in (0, 1))
        return f"FuzzyNumber(support={support}, core={core})"


@dataclass(frozen=True, eq=False, repr=False)
class Gaussian(FuzzyNumber):
    """A bell, whose cuts and membership come from its formula rather than from stored levels."""

    def _bell(self) -> tuple[float, float]:
        # The first level above zero is where the bell is cut off.
        mean = self.lows[-1]
        return mean, (mean - self.lows[1]) / np.sqrt(-2 * np.log(self.levels[1]))

    def cut(self, alpha: ArrayLike) -> Interval:
        mean, sd = self._bell()
        reach = sd * np.sqrt(-2 * np.log(np.maximum(check_alpha(alpha), self.levels[1])))
        return Interval(plain(mean - reach), plain(mean + reach))

    def membership(self, x: ArrayLike) -> Any:
        (mean, sd), x = self._bell(), np.asarray(x, dtype=float)
        outside = (x < self.lows[0]) | (x > self.highs[0])
        return plain(np.where(outside, 0.0, np.exp(-(((x - mean) / sd) ** 2) / 2)))


def triangular(low: float, peak: float, high: float) -> FuzzyNumber:
    """Fully possible at `peak`, and impossible beyond `low` and `high`.

    >>> triangular(115, 120, 140).cut(0.5)
    Interval(low=117.5, high=130)
    """
    low, peak, high = _in_order(low=low, peak=peak, high=high)
    return from_cuts([0, 1], [low, peak], [high, peak])


def trapezoidal(low: float, core_low: float, core_high: float, high: float) -> FuzzyNumber:
    """Fully possible from `core_low` to `core_high`. With upright sides it is a plain interval.

    >>> trapezoidal(0, 2, 3, 4).membership(1)
    0.5
    """
    ends = _in_order(low=low, core_low=core_low, core_high=core_high, high=high)
    return from_cuts([0, 1], ends[:2], ends[:1:-1])


def gaussian(mean: float, sd: float, *, truncate: float = 4.0) -> FuzzyNumber:
    """The membership exp(−(x − mean)² / 2 sd²), cut off `truncate` deviations from the mean.

    A bell has no ends, but a support needs them; four deviations leave out memberships
    below 0.0004.

    >>> gaussian(10, 2).cut(0)
    Interval(low=2, high=18)
    """
    mean, sd, truncate = finite("mean", mean), finite("sd", sd), finite("truncate", truncate)
    if not mean - sd < mean:
        raise InputError(f"sd must be positive, not {sd:g}")
    if not 0.1 <= truncate <= 30:
        raise InputError(f"truncate must be from 0.1 to 30 deviations, not {truncate:g}")
    z = np.linspace(truncate, 0, 2001)
    reach = sd * np.r_[truncate, z]
    return Gaussian(np.r_[0, np.exp(-(z**2) / 2)], mean - reach, mean + reach)


def from_cuts(levels: ArrayLike, lows: ArrayLike, highs: ArrayLike) -> FuzzyNumber:
    """The fuzzy number with these cuts. The levels rise from 0 to 1 and the cuts are nested.

    >>> from_cuts([0, 0.5, 1], [0, 3, 4], [8, 5, 4]).cut(0.25)
    Interval(low=1.5, high=6.5)
    """
    return FuzzyNumber(np.asarray(levels), np.asarray(lows), np.asarray(highs))


def as_fuzzy(name: str, value: Any) -> FuzzyNumber:
    """A fuzzy number as it is, and a plain number as a fuzzy number of no width."""
    if isinstance(value, FuzzyNumber):
        return value
    if hasattr(value, "rvs"):
        raise InputError(
            f"{name} is a probability distribution, but a fuzzy method needs a number or a "
            "fuzzy number: use fuzzy.triangular, or the probability module"
        )
    if isinstance(value, list | tuple):
        raise InputError(f"{name} must be a number or a fuzzy number: wrap it in fuzzy.triangular")
    return triangular(*3 * [finite(name, value)])


def nested(levels: Array, lows: Array, highs: Array) -> FuzzyNumber:
    """Widen each cut to hold those above it: what an inner box attains, an outer one does too."""
    lows, highs = np.minimum.accumulate(lows[::-1]), np.maximum.accumulate(highs[::-1])
    return FuzzyNumber(levels, lows[::-1], highs[::-1])


def check_levels(levels: Array) -> None:
    if len(levels) < 2 or levels[0] != 0 or levels[-1] != 1 or (np.diff(levels) <= 0).any():
        raise InputError("levels must rise strictly from 0 to 1")


def check_alpha(alpha: ArrayLike) -> Array:
    levels = np.asarray(alpha)
    if levels.dtype.kind not in "fiu" or not np.all((levels >= 0) & (levels <= 1)):
        raise InputError(f"alpha must be from 0 to 1, not {alpha!r:.60}")
    return levels.astype(float)


def _in_order(**given: float) -> list[float]:
    ends = {name: finite(name, value) for name, value in given.items()}
    for (first, a), (second, b) in pairwise(ends.items()):
        if a > b:
            order = ", ".join(ends)
            raise InputError(f"{first} ({a:g}) is above {second} ({b:g}): the order is {order}")
    return list(ends.values())


def _frozen(name: str, value: ArrayLike) -> Array:
    array = np.asarray(value)
    if array.dtype.kind not in "fiu" or array.ndim != 1 or not np.isfinite(array).all():
        raise InputError(f"{name} must be a list of finite numbers")
    array = array.astype(float)
    array.flags.writeable = False
    return array
