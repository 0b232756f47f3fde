"""How the wake delays the lift: Peters' finite-state inflow and Theodorsen's function."""

from functools import cache
from math import comb

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import hankel2e

from fuzzrel_nb.core.errors import InputError, unknown, whole
from fuzzrel_nb.core.evaluation import Array

AERODYNAMICS = ("peters", "theodorsen")
MAX_STATES = 14  # the coefficients grow so fast that more states give a worse wake, not a better


def inflow_matrices(states: int) -> tuple[Array, Array, Array]:
    """A, b and c of the inflow equations ``A λ' + (U/b) λ = c w'``, with ``λ₀ = b·λ / 2``."""
    return _inflow_matrices(whole("states", states, 1, MAX_STATES))


@cache
def _inflow_matrices(states: int) -> tuple[Array, Array, Array]:
    n = np.arange(1, states + 1)
    weights = [comb(states + i - 1, 2 * i) * comb(2 * i, i) for i in range(1, states)]
    b = (-1.0) ** (n - 1) * np.array([*weights, 1])
    c = 2 / n
    d = np.where(n == 1, 0.5, 0.0)
    neighbours = (np.eye(states, k=-1) - np.eye(states, k=1)) / (2 * n[:, None])
    return neighbours + np.outer(d, b) + np.outer(c, d) + np.outer(c, b) / 2, b, c


def lift_deficiency(
    reduced_frequency: ArrayLike, *, aerodynamics: str = "peters", states: int = 6
) -> NDArray[np.complex128]:
    """C(k): the circulatory lift of a harmonic motion over its quasi-steady value.

    Args:
        reduced_frequency: k = ω b / U, above zero.
        aerodynamics: "theodorsen" is exact; "peters" is its finite-state approximation.
        states: the number of Peters' inflow states.

    >>> print(f"{lift_deficiency(0.5, aerodynamics='theodorsen'):.4f}")
    0.5979-0.1507j
    """
    k = np.asarray(reduced_frequency, dtype=float)
    if not np.all((k > 0) & np.isfinite(k)):
        raise InputError("reduced_frequency must be positive and finite")
    if aerodynamics not in AERODYNAMICS:
        raise unknown("aerodynamics", aerodynamics, AERODYNAMICS)
    if aerodynamics == "theodorsen":
        return hankel2e(1, k) / (hankel2e(1, k) + 1j * hankel2e(0, k))
    matrix, b, c = inflow_matrices(states)
    p = 1j * k
    inflow = np.linalg.solve(p[..., None, None] * matrix + np.eye(len(c)), c)
    return 1 - p * (inflow @ b) / 2
