"""Fuzzy numbers, their propagation through a model, and the reliability of one against another."""

from fuzzrel_nb.fuzzy.numbers import FuzzyNumber, from_cuts, gaussian, trapezoidal, triangular
from fuzzrel_nb.fuzzy.propagation import propagate
from fuzzrel_nb.fuzzy.pyramid import Interference, interference
from fuzzrel_nb.fuzzy.taylor import TaylorBand, taylor_band

__all__ = [
    "FuzzyNumber",
    "Interference",
    "TaylorBand",
    "from_cuts",
    "gaussian",
    "interference",
    "propagate",
    "taylor_band",
    "trapezoidal",
    "triangular",
]
