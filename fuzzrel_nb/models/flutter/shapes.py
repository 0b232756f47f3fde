"""The vibration shapes of a uniform cantilever: the Galerkin basis of a wing."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import newton

from fuzzrel_nb.core.errors import InputError, whole
from fuzzrel_nb.core.evaluation import Array

MAX_MODES = 40  # of each kind

TORSION_WAVENUMBERS = (np.arange(MAX_MODES) + 0.5) * np.pi
BENDING_WAVENUMBERS = newton(lambda x: np.cos(x) + 1 / np.cosh(x), TORSION_WAVENUMBERS, tol=1e-13)


class Basis(NamedTuple):
    """All that the solvers need to know of a structure's shapes."""

    bending: Array  # each bending frequency over the first
    torsion: Array  # each torsion frequency over the first
    overlap: Array  # [i, j] is the integral of bending shape i times torsion shape j


RIGID = Basis(np.ones(1), np.ones(1), np.ones((1, 1)))  # a section: one shape of each kind


def mode_shapes(position: ArrayLike, count: int) -> tuple[Array, Array]:
    """A cantilever's first `count` bending shapes and torsion shapes, a row each.

    `position` runs from 0 at the root to 1 at the tip. Each shape has a mean square of one.
    """
    y = np.asarray(position, dtype=float)
    k = BENDING_WAVENUMBERS[:count, None]
    # The textbook's cosh − β sinh cancels catastrophically; this is the same in exponentials.
    scale = np.sinh(k) + np.sin(k)
    beta = (np.cosh(k) + np.cos(k)) / scale
    growing = (np.sin(k) - np.cos(k) - np.exp(-k)) / scale * np.exp(k * y)
    bending = (growing + (1 + beta) * np.exp(-k * y)) / 2 - np.cos(k * y) + beta * np.sin(k * y)
    return bending, np.sqrt(2) * np.sin(TORSION_WAVENUMBERS[:count, None] * y)


@cache
def cantilever() -> Basis:
    """The basis of every uniform wing."""
    nodes, weights = np.polynomial.legendre.leggauss(5 * MAX_MODES)
    bending, torsion = mode_shapes((nodes + 1) / 2, MAX_MODES)
    return Basis(
        (BENDING_WAVENUMBERS / BENDING_WAVENUMBERS[0]) ** 2,
        TORSION_WAVENUMBERS / TORSION_WAVENUMBERS[0],
        (bending * weights / 2) @ torsion.T,
    )


def basis_for(cantilevered: bool, modes: int | None) -> Basis:
    """A section's basis, or a wing's first `modes` shapes of each kind (all, if None)."""
    if not cantilevered:
        if modes not in (None, 1):
            raise InputError("modes is for a Wing: a Section has one plunge and one pitch mode")
        return RIGID
    if modes is None:
        return cantilever()
    n = whole("modes", modes, 1, MAX_MODES)
    bending, torsion, overlap = cantilever()
    return Basis(bending[:n], torsion[:n], overlap[:n, :n].copy())
