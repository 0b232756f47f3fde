import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fuzzrel_nb import fuzzy
from fuzzrel_nb.core import InputError
from tests.fuzzy.strategies import numbers

X = np.linspace(-3, 9, 97)


@pytest.mark.parametrize(
    ("number", "law"),
    [
        (fuzzy.triangular(1, 2, 5), stats.triang(0.25, 1, 4)),
        (fuzzy.triangular(1, 1, 5), stats.triang(0, 1, 4)),
        (fuzzy.trapezoidal(1, 2, 4, 5), stats.trapezoid(0.25, 0.75, 1, 4)),
        (fuzzy.trapezoidal(1, 1, 5, 5), stats.uniform(1, 4)),
        (fuzzy.gaussian(3, 1.5), stats.norm(3, 1.5)),
    ],
)
def test_memberships_are_scipy_densities_with_a_peak_of_one(number, law):
    assert number.membership(X) == approx(law.pdf(X) / law.pdf(X).max(), abs=1e-12)


def test_a_gaussian_cut_is_exact():
    reach = 2 * np.sqrt(2 * np.log(2))
    assert fuzzy.gaussian(10, 2).cut(0.5) == approx((10 - reach, 10 + reach), rel=1e-12)


@given(numbers, st.floats(0.001, 1))
def test_a_cut_holds_just_the_values_that_are_that_possible(number, alpha):
    low, high = number.cut(alpha)
    assert number.membership([low, (low + high) / 2, high]).min() >= alpha - 1e-9
    assert number.membership([low - 1e-6, high + 1e-6]).max() < alpha


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: fuzzy.triangular(3, 2, 5), r"low \(3\) is above peak \(2\)"),
        (lambda: fuzzy.triangular(1, 6, 5), r"peak \(6\) is above high \(5\)"),
        (lambda: fuzzy.triangular(1, np.nan, 5), "peak must be a finite number"),
        (lambda: fuzzy.trapezoidal(1, 3, 2, 5), "core_low .* is above core_high"),
        (lambda: fuzzy.gaussian(1, 0), "sd must be positive"),
        (lambda: fuzzy.from_cuts([0, 1], [2, 1], [3, 3]), "nested"),
        (lambda: fuzzy.from_cuts([0, 1], [1, 3], [4, 2]), "level 1 has low above high"),
        (lambda: fuzzy.from_cuts([0, 0.5], [1, 2], [4, 3]), "from 0 to 1"),
        (lambda: fuzzy.from_cuts([0, 1], [1], [4, 3]), "equally long"),
        (lambda: fuzzy.triangular(1, 2, 3).cut(50), "alpha must be from 0 to 1"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(InputError, match=message):
        build()
