"""Slow, plain flutter solvers that share no code with the package: the tests' second opinion."""

from math import factorial

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq, root
from scipy.special import kv

from fuzzrel_nb.models import flutter

GOLAND = {
    "mass": 35.7187,
    "cg_offset": 0.182,
    "semichord": 0.9144,
    "elastic_axis": -0.333,
    "air_density": 1.225,
}
SECTION = flutter.Section(
    **GOLAND, inertia=35.7187 * 0.457**2, plunge_stiffness=8.75e4, pitch_stiffness=6.57e4
)
WING = flutter.Wing(
    **GOLAND, inertia=8.643, span=6.09, bending_stiffness=9.77e6, torsion_stiffness=9.89e5
)


def peters_matrices(n=6):
    b = [
        (-1) ** (i - 1) * factorial(n + i - 1) / factorial(n - i - 1) / factorial(i) ** 2
        for i in range(1, n)
    ]
    b, c, d = np.array([*b, (-1) ** (n - 1)]), 2 / np.arange(1, n + 1), np.eye(n)[0] / 2
    matrix = np.outer(d, b) + np.outer(c, d) + np.outer(c, b) / 2
    for i in range(n - 1):
        matrix[i + 1, i] += 1 / (2 * (i + 2))
        matrix[i, i + 1] -= 1 / (2 * (i + 1))
    return matrix, b, c


def section_spectrum(s):
    """The paper's Eqs 21-24 in SI units, with the state (h, θ, h', θ', λ)."""
    inflow, weights, c = peters_matrices()
    b, a, air = s.semichord, s.elastic_axis, np.pi * s.air_density * s.semichord**2
    arm, rear, unbalance = b * (0.5 + a), b * (0.5 - a), s.mass * s.cg_offset
    left = np.eye(10)
    left[2, 2:4] = s.mass + air, unbalance - air * b * a
    left[3, 2:4] = unbalance - air * b * a, s.inertia + air * b**2 * (1 / 8 + a**2)
    left[4:, 2], left[4:, 3], left[4:, 4:] = -c, -c * rear, inflow

    def spectrum(u):
        lift = 2 * np.pi * s.air_density * u * b * np.r_[0, u, 1, rear, -weights / 2]
        right = np.zeros((10, 10))
        right[0, 2] = right[1, 3] = 1
        right[2], right[3] = -lift, arm * lift
        right[2, 0] -= s.plunge_stiffness
        right[3, 1] -= s.pitch_stiffness
        right[2, 2] -= 2 * s.damping_ratio * np.sqrt(s.plunge_stiffness * s.mass)
        right[3, 3] -= 2 * s.damping_ratio * np.sqrt(s.pitch_stiffness * s.inertia)
        right[2:4, 3] -= air * u, air * u * rear
        right[4:, 3], right[4:, 4:] = c * u, -u / b * np.eye(6)
        return np.linalg.eigvals(np.linalg.solve(left, right))

    return spectrum


def sweep(spectrum, speeds):
    """The first speed at which one more eigenvalue pair crosses to the right; inf if none does."""

    def growth(u):
        roots = spectrum(u)
        return roots.real[roots.imag > 1e-9].max()

    unstable = np.array([growth(u) for u in speeds]) > 0
    if not unstable.any():
        return np.inf
    first = unstable.argmax()
    return brentq(growth, speeds[first - 1], speeds[first], xtol=1e-12) if first else 0.0


def exact_wing_flutter(w, speed, frequency):
    """The flutter point near a guess, from the beam's differential equations: no modes at all."""
    b, a, air = w.semichord, w.elastic_axis, np.pi * w.air_density * w.semichord**2

    def tip_determinant(x):
        u, s = x[0] * speed, 1j * x[1] * frequency
        p = s * b / u
        lag = kv(1, p) / (kv(0, p) + kv(1, p))
        lift = air * np.array([s**2, u * s - b * a * s**2])
        lift += 2 * air * u / b * lag * np.array([s, u + b * (0.5 - a) * s])
        moment = -air * b * np.array([s**2 / 2, u * s + b * (1 / 8 - a / 2) * s**2])
        moment += b * (0.5 + a) * lift
        slope = np.eye(6, k=1, dtype=complex)  # of (h, h', h'', h''', θ, θ')
        slope[3, [0, 4]] = (
            -(w.mass * s**2 * np.array([1, w.cg_offset]) + lift) / w.bending_stiffness
        )
        inertial = s**2 * np.array([w.mass * w.cg_offset, w.inertia])
        slope[5, [0, 4]] = (inertial - moment) / w.torsion_stiffness
        free = [2, 3, 5]  # unknown at the root, zero at the tip
        value = np.linalg.det(expm(slope * w.span)[np.ix_(free, free)])
        return value.real, value.imag

    solution = root(tip_determinant, [1.01, 0.99], tol=1e-10)
    assert solution.success
    return solution.x * [speed, frequency]
