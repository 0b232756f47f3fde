import numpy as np
from pytest import approx

from fuzzrel_nb.models import flutter
from tests.models.reference import SECTION, WING, section_spectrum


def test_eigenvalues_are_those_of_the_dimensional_equations():
    section = SECTION.replace(damping_ratio=0.03)
    ours, theirs = flutter.eigenvalues(section, 90), section_spectrum(section)(90)
    assert np.sort_complex(ours) == approx(np.sort_complex(theirs), rel=1e-7)


def test_modes_keep_their_identity_while_a_wake_root_passes_them():
    speeds = np.arange(1, 141.0)
    modes = flutter.track_modes(SECTION, speeds)
    fastest = flutter.eigenvalues(SECTION, speeds).imag.max(axis=1)
    assert fastest[0] == approx(modes[0, 1].imag) and fastest[-1] > 5 * modes[-1, 1].imag
    assert abs(np.diff(modes, axis=0)).max() < 1.5
    assert modes[[0, -1], 1].imag == approx([102.4, 73.4], abs=0.1)


def test_tracking_does_not_depend_on_the_speeds_asked_for():
    for structure in (SECTION, WING, SECTION.replace(cg_offset=0.27)):
        fine = flutter.track_modes(structure, np.linspace(0, 200, 401))
        assert flutter.track_modes(structure, [200, 0, 150]) == approx(fine[[400, 0, 300]])


def test_a_batch_is_tracked_member_by_member():
    masses, speeds = [40, 30], [120, 50, 140]
    batch = flutter.track_modes(SECTION.replace(mass=np.c_[masses]), speeds)
    for row, mass in zip(batch, masses, strict=True):
        assert row == approx(flutter.track_modes(SECTION.replace(mass=mass), speeds))


def test_an_uncoupled_wing_in_vacuum_has_the_beam_frequencies():
    wing = WING.replace(cg_offset=0, air_density=1e-12)
    bending = np.array([3.516015, 22.034492]) * np.sqrt(9.77e6 / wing.mass) / wing.span**2
    torsion = np.array([1, 3]) * np.pi / 2 * np.sqrt(9.89e5 / wing.inertia) / wing.span
    assert flutter.track_modes(wing, 0).imag == approx(np.sort([*bending, *torsion]), rel=1e-6)


def test_all_the_shapes_are_clamped_and_orthonormal():
    nodes, weights = np.polynomial.legendre.leggauss(300)
    for shapes in flutter.mode_shapes((nodes + 1) / 2, 40):
        assert (shapes * weights / 2) @ shapes.T == approx(np.eye(40), abs=1e-10)
    assert flutter.mode_shapes([0, 1e-6], 40)[0] == approx(0, abs=1e-7)


def test_the_wake_has_the_right_limits_and_peters_follows_theodorsen():
    k = np.geomspace(1e-8, 1e6, 200)
    exact = flutter.lift_deficiency(k, aerodynamics="theodorsen")
    assert exact[[0, -1]] == approx([1, 0.5], abs=1e-6)
    assert abs(flutter.lift_deficiency(k) - exact).max() < 0.02
