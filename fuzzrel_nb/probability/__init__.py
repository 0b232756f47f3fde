"""The probability that a limit state is reached, when inputs are random."""

from fuzzrel_nb.probability.failure import FailureProbability, failure_probability

__all__ = ["FailureProbability", "failure_probability"]
