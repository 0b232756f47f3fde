"""Failure probability by sampling."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats import binomtest

from fuzzrel_nb.core.errors import InputError, finite, unknown, whole
from fuzzrel_nb.core.evaluation import BLOCK, Columns, Model, check_inputs, stream
from fuzzrel_nb.core.interval import Interval

METHODS = ("auto", "monte-carlo")
MAX_SAMPLES = 10**10


@dataclass(frozen=True)
class FailureProbability:
    """An estimate, and how far to trust it.

    Attributes:
        pf: the probability that the limit state is zero or less.
        interval: its 95% confidence interval.
        evaluations: the number of samples that the model was given.
        method: the method that was used.
    """

    pf: float
    interval: Interval
    evaluations: int
    method: str


def failure_probability(
    limit_state: Model,
    inputs: Mapping[str, Any],
    *,
    method: str = "auto",
    samples: int = 100_000,
    rng: np.random.Generator | int | None = None,
    executor: Executor | None = None,
) -> FailureProbability:
    """The probability that ``limit_state <= 0``, for independent inputs.

    Args:
        limit_state: a function of named arrays that returns one margin a sample.
        inputs: each name's number or frozen `scipy.stats` distribution.
        method: "monte-carlo" counts failures and gives the exact binomial interval. "auto" leaves
            the choice to the package, and the result names it.
        samples: the most model evaluations to spend.
        rng: a seed or a NumPy generator.
        executor: evaluates blocks of samples in parallel; it changes no result.

    >>> from scipy import stats
    >>> inputs = {"x": stats.norm()}
    >>> result = failure_probability(lambda x: 10 - x, inputs, method="monte-carlo", samples=10_000)
    >>> result.pf, result.interval
    (0.0, Interval(low=0, high=0.00036882))
    """
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    check_inputs(limit_state, inputs)
    samples = whole("samples", samples, 1, MAX_SAMPLES)
    laws = {name: _law(name, value) for name, value in inputs.items()}
    if not any(hasattr(law, "rvs") for law in laws.values()):
        raise InputError("no input is random: give at least one as a scipy.stats distribution")
    blocks = _draw(laws, samples, np.random.default_rng(rng))
    margins = stream(limit_state, blocks, samples, executor=executor)
    failures = sum(int(np.count_nonzero(block <= 0)) for block in margins)
    interval = Interval(*map(float, binomtest(failures, samples).proportion_ci(method="exact")))
    return FailureProbability(failures / samples, interval, samples, "monte-carlo")


def _law(name: str, value: Any) -> Any:
    if hasattr(value, "membership"):
        raise InputError(
            f"input {name!r} is a fuzzy number, and a membership is not a probability density: "
            "give a scipy.stats distribution, or use fuzzy.propagate"
        )
    if not hasattr(value, "rvs"):
        if hasattr(value, "icdf"):  # SciPy's newer classes, such as stats.Normal
            raise InputError(
                f"input {name!r} must be a frozen distribution, as in stats.norm(4, 1)"
            )
        return finite(f"input {name!r}", value)
    if callable(value):
        raise InputError(
            f"input {name!r} must be frozen with its parameters, as in stats.norm(4, 1)"
        )
    if np.ndim(ends := value.support()) != 1 or np.isnan(ends).any():
        raise InputError(f"input {name!r} must be one distribution with valid parameters")
    return value


def _draw(laws: Mapping[str, Any], samples: int, rng: np.random.Generator) -> Iterator[Columns]:
    for start in range(0, samples, BLOCK):
        size = min(BLOCK, samples - start)
        yield {
            name: law.rvs(size=size, random_state=rng) if hasattr(law, "rvs") else law
            for name, law in laws.items()
        }
