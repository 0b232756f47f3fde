import numpy as np
import pytest
from hypothesis import assume, given
from pytest import approx

from fuzzrel_nb import fuzzy
from fuzzrel_nb.fuzzy import interference, triangular
from tests.fuzzy.strategies import ends, numbers, triangles


def width(number):
    return np.ptp(number.cut(0))


@given(numbers, numbers)
def test_the_volumes_are_integrals_of_the_joint_membership(capacity, demand):
    assume(width(capacity) and width(demand))
    middles = (np.arange(700) + 0.5) / 700
    f, w = (x.cut(0).low + width(x) * middles for x in (capacity, demand))
    height = np.minimum.outer(capacity.membership(f), demand.membership(w))
    result = interference(capacity, demand)
    assert result.volume == approx(height.mean() * width(capacity) * width(demand), rel=1e-2)
    assert result.reliability == approx(height[f[:, None] > w].sum() / height.sum(), abs=1e-2)


@given(triangles, triangles)
def test_two_triangles_have_a_closed_form(capacity, demand):
    (f0, f1), (w0, w1) = capacity.cut(0), demand.cut(0)
    gap = capacity.cut(1).low - demand.cut(1).low
    assume(gap > 0 and f0 < f1 and w0 < w1)
    corners = np.maximum([w1 - f0, w1 - f1, w0 - f0], 0)
    failing = [1, -1, -1] @ (corners**3 / (corners + gap)) / (2 * (f1 - f0) * (w1 - w0))
    result = interference(capacity, demand)
    assert result.reliability == approx(1 - failing, abs=1e-12)
    assert result.possibility == approx(corners[0] / (corners[0] + gap))
    assert result.necessity == 0


@given(numbers, numbers)
def test_exchanging_the_sides_gives_the_complement(a, b):
    assert interference(a, b).reliability + interference(b, a).reliability == approx(1)
    assert interference(a, b).necessity <= interference(a, b).possibility


@given(numbers, ends)
def test_a_crisp_side_is_the_limit_of_thin_triangles(number, value):
    assume(width(number))
    thin = triangular(value - 1e-9, value, value + 1e-9)
    assert interference(number, value).reliability == approx(
        interference(number, thin).reliability, abs=1e-5
    )


@pytest.mark.parametrize(
    ("capacity", "demand", "expected"),
    [
        (2, 1, (1, 0, 0)),
        (1, 2, (0, 1, 1)),
        (1, 1, (0.5, 1, 1)),
        (triangular(1, 2, 3), triangular(1, 2, 3), (0.5, 1, 0)),
        (triangular(1, 2, 3), triangular(3, 4, 5), (0, 1, 1)),
        (triangular(3, 4, 5), triangular(1, 2, 3), (1, 0, 0)),
        (triangular(2, 3, 4), triangular(3, 4, 5), (1 / 16, 1, 0.5)),
        (fuzzy.trapezoidal(1, 1, 3, 3), fuzzy.trapezoidal(0, 0, 2, 2), (7 / 8, 1, 0)),
    ],
)
def test_cases_worked_on_paper(capacity, demand, expected):
    result = interference(capacity, demand)
    assert (result.reliability, result.possibility, result.necessity) == approx(expected)
