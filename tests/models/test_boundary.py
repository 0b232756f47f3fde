import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fuzzrel_nb.core import ConvergenceError, InputError
from fuzzrel_nb.models import flutter
from tests.models.reference import SECTION, WING, exact_wing_flutter, section_spectrum, sweep

ratios = flutter.Section.from_ratios

# Assumed values, of very different sizes.
TUNNEL_MODEL = flutter.Section(
    mass=0.6, inertia=6e-4, cg_offset=0.012, semichord=0.06, elastic_axis=-0.3,
    air_density=1.2, plunge_stiffness=400, pitch_stiffness=2.0, damping_ratio=0.01,
)  # fmt: skip
BRIDGE_DECK = flutter.Section(
    mass=22_700, inertia=2.5e6, cg_offset=0, semichord=15.5, elastic_axis=0,
    air_density=1.25, plunge_stiffness=9e3, pitch_stiffness=7.5e6, damping_ratio=0.003,
)  # fmt: skip
SLENDER_WING = flutter.Wing(
    mass=0.75, inertia=0.1, cg_offset=0, semichord=0.5, elastic_axis=0,
    air_density=0.09, span=16, bending_stiffness=2e4, torsion_stiffness=1e4,
)  # fmt: skip


@st.composite
def sections(draw):
    a, offset = draw(st.floats(-0.6, 0.3)), draw(st.floats(-0.2, 0.45))
    return ratios(
        a=a,
        e=a + offset,
        mu=10 ** draw(st.floats(0.3, 3)),
        r2=offset**2 + draw(st.floats(0.08, 0.5)),
        sigma=draw(st.floats(0.05, 2.5)),
    ).replace(damping_ratio=draw(st.sampled_from([0, 0.002, 0.05])))


def stacked(members):
    return type(members[0])(**{k: [vars(m)[k] for m in members] for k in vars(members[0])})


@pytest.mark.parametrize("section", [SECTION, TUNNEL_MODEL, BRIDGE_DECK])
def test_sections_agree_with_an_eigenvalue_sweep(section):
    found, spectrum = flutter.boundary(section), section_spectrum(section)
    speeds = np.linspace(0.01, 8, 200) * section.reference_speed
    assert found.flutter_speed == approx(sweep(spectrum, speeds), rel=1e-8)
    assert abs(spectrum(found.flutter_speed) - 1j * found.flutter_frequency).min() < 1e-6
    assert abs(spectrum(found.divergence_speed)).min() < 1e-6


@given(sections())
def test_any_section_is_stable_below_its_boundary_and_unstable_above(section):
    speed, spectrum = flutter.boundary(section).critical_speed, section_spectrum(section)
    if speed > 0:
        below = np.linspace(0.01, 0.9999, 80) * min(speed, 100)
        assert max(spectrum(u).real.max() for u in below) < 1e-12
    if speed < np.inf:
        assert spectrum(max(1.0001 * speed, 1e-3)).real.max() > 0


@pytest.mark.parametrize("wing", [WING, SLENDER_WING, SLENDER_WING.replace(cg_offset=0.08)])
def test_wings_agree_with_the_exact_beam_solution(wing):
    found = flutter.boundary(wing, aerodynamics="theodorsen")
    ours = found.flutter_speed, found.flutter_frequency
    assert ours == approx(exact_wing_flutter(wing, *ours), rel=1e-6)


@pytest.mark.parametrize("wing", [WING, WING.replace(damping_ratio=0.02), SLENDER_WING])
def test_wings_agree_with_the_p_method_on_the_same_modes(wing):
    swept = sweep(lambda u: flutter.eigenvalues(wing, u, modes=3), np.linspace(1, 200, 50))
    assert flutter.boundary(wing, modes=3).flutter_speed == approx(swept, rel=1e-8)


def test_a_wing_whose_high_modes_flutter_first_gets_them():
    wing = flutter.Wing(
        mass=82.5, inertia=34.4, cg_offset=0.052, semichord=1, elastic_axis=-0.576,
        air_density=1 / np.pi, span=1, bending_stiffness=0.316, torsion_stiffness=13.94,
    )  # fmt: skip
    found = flutter.boundary(wing)
    assert found.flutter_frequency > 7 * wing.pitch_frequency
    assert found.flutter_speed == approx(flutter.boundary(wing, modes=16).flutter_speed, rel=1e-4)
    assert flutter.boundary(wing, modes=2).flutter_speed > 2 * found.flutter_speed


def test_a_wing_that_cannot_diverge_is_searched_far_enough():
    wing = flutter.Wing(
        mass=1.133, inertia=0.00233, cg_offset=0.0021, semichord=0.1, elastic_axis=-0.6155,
        air_density=1.225, span=1, bending_stiffness=33.1, torsion_stiffness=0.377,
    )  # fmt: skip
    swept = sweep(lambda u: flutter.eigenvalues(wing, u, modes=8), np.linspace(1, 70, 24))
    assert flutter.boundary(wing).flutter_speed == approx(swept, rel=1e-3) and swept < 70


def test_random_wings_get_enough_modes():
    rng = np.random.default_rng(0)
    wings = WING.replace(
        air_density=10 ** rng.uniform(-1.3, 0.5, 150),
        cg_offset=rng.uniform(-0.15, 0.35, 150),
        elastic_axis=rng.uniform(-0.6, 0.3, 150),
        bending_stiffness=10 ** rng.uniform(5.5, 8.2, 150),
    )
    rich = flutter.boundary(wings, modes=12)
    assert flutter.boundary(wings).critical_speed == approx(rich.critical_speed, rel=1e-4)


def test_no_instability_is_an_answer():
    for top in (20, None):
        found = flutter.boundary(ratios(a=-0.5, e=-0.6, mu=20, r2=0.25, sigma=0.4), max_speed=top)
        assert found.flutter_speed == found.divergence_speed == found.critical_speed == np.inf
        assert np.isnan(found.flutter_frequency)


@pytest.mark.parametrize("sigma", [1.4, 1.2, 1.195])
def test_a_hump_mode_is_found_although_the_top_speed_is_stable(sigma):
    section = ratios(a=-0.6, e=-0.5, mu=5, r2=0.25, sigma=sigma)
    spectrum = section_spectrum(section)
    onset = sweep(spectrum, np.linspace(0.01, 20, 2000))
    assert spectrum(20).real.max() < 0 and onset < 20
    assert flutter.boundary(section, max_speed=20).flutter_speed == approx(onset, rel=1e-7)


def test_a_hump_is_found_however_narrow_it_gets():
    def section(sigma):
        return ratios(a=-0.6, e=-0.5, mu=5, r2=0.25, sigma=sigma)

    stable, unstable = 1.1, 1.2
    for _ in range(30):
        middle = (stable + unstable) / 2
        if flutter.boundary(section(middle)).flutter_speed < np.inf:
            unstable = middle
        else:
            stable = middle
    # Where the search stops seeing the hump, its top must just touch zero.
    near = flutter.boundary(section(unstable)).flutter_speed * np.linspace(0.99, 1.01, 401)
    assert abs(max(section_spectrum(section(stable))(u).real.max() for u in near)) < 1e-8


def test_divergence_before_flutter_gives_both():
    section = ratios(a=0.1, e=-0.05, mu=20, r2=0.24, sigma=0.4)
    found = flutter.boundary(section)
    assert found.critical_speed == found.divergence_speed == approx(np.sqrt(20 * 0.24 / 1.2))
    swept = sweep(section_spectrum(section), np.linspace(0.01, 5, 100))
    assert found.divergence_speed < found.flutter_speed == approx(swept)


def test_max_speed_hides_only_what_is_above_it():
    found = flutter.boundary(SECTION, max_speed=[140.3, 140.31, 250])
    assert found.flutter_speed == approx([np.inf, 140.3076, 140.3076], rel=1e-6)
    assert found.divergence_speed == approx([np.inf, np.inf, 247.247], rel=1e-5)


@given(st.lists(sections(), min_size=1, max_size=5))
def test_a_batch_of_sections_is_its_members(members):
    members = [*members, BRIDGE_DECK, TUNNEL_MODEL]
    for name, values in vars(flutter.boundary(stacked(members))).items():
        singles = [getattr(flutter.boundary(member), name) for member in members]
        np.testing.assert_allclose(values, singles, rtol=1e-12)


def test_a_batch_of_wings_is_its_members():
    members = [WING, SLENDER_WING, WING.replace(elastic_axis=-0.6, cg_offset=-0.1)]
    singles = [flutter.boundary(member).flutter_speed for member in members]
    assert flutter.boundary(stacked(members * 100)).flutter_speed == approx(
        singles * 100, rel=1e-12
    )


def test_fields_broadcast():
    grid = SECTION.replace(mass=[[30], [35.7187]], air_density=[1, 1.1, 1.225])
    found = flutter.boundary(grid)
    assert found.flutter_speed.shape == found.divergence_speed.shape == (2, 3)
    assert found.flutter_speed[1, 2] == approx(flutter.boundary(SECTION).flutter_speed)
    assert flutter.boundary(SECTION.replace(mass=[])).flutter_speed.shape == (0,)


def test_a_failed_search_is_never_an_answer():
    with pytest.raises(ConvergenceError, match=r"1 of 2 structures.*air_density=1e\+200"):
        flutter.boundary(WING.replace(air_density=[1.2, 1e200]), max_speed=100)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mass": -1}, "mass must be positive and finite, not -1"),
        ({"mass": [30, np.nan]}, "mass must be positive and finite, not nan"),
        ({"inertia": 1.0}, r"inertia must exceed mass × cg_offset² = 1.18"),
        ({"elastic_axis": 33}, "elastic_axis must be from -1"),
        ({"damping_ratio": 2}, "damping_ratio must be at least 0 and below 1"),
        ({"semichord": 0, "air_density": np.inf}, "semichord must.*; air_density must"),
        ({"mass": "35"}, "mass must be a number"),
        ({"mass": [30, 31], "inertia": [7, 8, 9]}, r"mass \(2,\), inertia \(3,\)"),
        ({"intertia": 7}, "did you mean 'inertia'"),
    ],
)
@pytest.mark.parametrize("structure", [SECTION, WING])
def test_a_bad_field_is_named(structure, change, message):
    with pytest.raises(InputError, match=message):
        structure.replace(**change)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"aerodynamics": "Theodorsen"}, "did you mean 'theodorsen'"),
        ({"max_speed": -1}, "max_speed must be positive"),
        ({"states": 18}, "states must be a whole number from 1 to 14"),
        ({"modes": 3}, "modes is for a Wing"),
    ],
)
def test_a_bad_option_is_named(option, message):
    with pytest.raises(InputError, match=message):
        flutter.boundary(SECTION, **option)
