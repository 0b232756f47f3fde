"""A closed interval."""

from typing import NamedTuple


class Interval(NamedTuple):
    """The numbers from `low` to `high`."""

    low: float
    high: float

    def __repr__(self) -> str:
        return f"Interval(low={self.low:.6g}, high={self.high:.6g})"
