"""The methods and the model together, on cases where the cheap methods are known to mislead."""

import numpy as np
import pytest
from pytest import approx

from fuzzrel_nb import fuzzy
from fuzzrel_nb.core import InputError
from fuzzrel_nb.models import flutter
from fuzzrel_nb.papers import flutter as paper


def test_corners_miss_an_interior_minimum():
    def speed(sigma):
        section = flutter.Section.from_ratios(a=-0.2, e=-0.1, mu=20, r2=0.24, sigma=sigma)
        return flutter.boundary(section).flutter_speed

    inputs = {"sigma": fuzzy.trapezoidal(1.0, 1.0, 1.2, 1.2)}
    corners = fuzzy.propagate(speed, inputs, method="vertex").cut(0)
    assert (*corners, speed(1.1)) == approx((0.7253, 0.9757, 0.1786), abs=5e-5)
    grid = speed(np.linspace(1, 1.2, 100_001))
    assert fuzzy.propagate(speed, inputs).cut(0) == approx((grid.min(), grid.max()), abs=1e-4)


def test_taylor_bounds_are_unsafe_at_twenty_per_cent():
    section = paper.section()
    inputs = paper.triangles(section, 0.2)

    def damping(speed, **fields):
        return flutter.track_modes(section.replace(**fields), speed)[:, 1].real

    def speed(**fields):
        return flutter.boundary(section.replace(**fields)).flutter_speed

    band = fuzzy.taylor_band(damping, inputs, along="speed", grid=np.arange(80, 181, 2))
    assert band.crossing().cut(0) == approx((107.30, 164.75), abs=0.005)
    for method in ("vertex", "optimize"):
        result = fuzzy.propagate(speed, inputs, method=method)
        assert result.cut(0) == approx((85.66, 179.37), abs=0.005)


def test_a_chapter_says_when_its_structure_does_not_flutter():
    with pytest.raises(InputError, match="no flutter speed"):
        paper.dominant_mode(paper.section(elastic_axis=-0.5, cg_offset=-0.1))
