"""What every method and model shares: errors, intervals and the evaluation of a model."""

from fuzzrel_nb.core.errors import ConvergenceError, InputError, ModelError
from fuzzrel_nb.core.interval import Interval

__all__ = ["ConvergenceError", "InputError", "Interval", "ModelError"]
