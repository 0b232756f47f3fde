"""A closed interval."""

from typing import Any, NamedTuple


class Interval(NamedTuple):
    """The numbers from `low` to `high`. Arrays for both make a batch of intervals."""

    low: Any
    high: Any

    def __repr__(self) -> str:
        low, high = (f"{end:.6g}" if isinstance(end, float) else repr(end) for end in self)
        return f"Interval(low={low}, high={high})"
