from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from fuzzrel_nb import fuzzy
from fuzzrel_nb.core import ConvergenceError, InputError, ModelError
from fuzzrel_nb.fuzzy import triangular
from tests.fuzzy.strategies import numbers

UNIT = triangular(0, 0.5, 1)

HARD = {
    "many waves": (lambda x: x * np.sin(40 * x), [triangular(0, 1, 3)]),
    "spike on a slope": (
        lambda x, y: x + y + 3 * np.exp(-((x - 0.37) ** 2 + (y - 0.81) ** 2) / 0.005**2),
        [UNIT, UNIT],
    ),
    "eggholder": (
        lambda x, y: (
            -(y + 47) * np.sin(abs(x / 2 + y + 47) ** 0.5) - x * np.sin(abs(x - y - 47) ** 0.5)
        ),
        2 * [triangular(-512, 40, 512)],
    ),
    "curved valley": (
        lambda x, y, z: np.log(1e-3 + optimize.rosen(np.array([x, y, z]))),
        [triangular(-2, 0, 2), triangular(-1, 1, 3), triangular(-1, 0.3, 2)],
    ),
    "slanting cusp": (
        lambda x, y, z: np.sqrt(abs(x - 0.3) + abs(x + y - 0.9) + abs(z - y)),
        3 * [UNIT],
    ),
    "resonance, in unlike units": (
        lambda x, y, z: 1 / np.hypot(1 - x**2 / y, 2e-3 * z * x),
        [triangular(500, 800, 1500), triangular(9e5, 1e6, 1.1e6), triangular(1e-3, 2e-3, 4e-3)],
    ),
}


def brute_minimum(function, box):
    """A fine grid, polished by SciPy."""
    low, width = np.array(box)[:, 0], np.ptp(box, axis=1)
    axes = np.meshgrid(*len(box) * [np.linspace(0, 1, round(3e5 ** (1 / len(box))))])
    grid = np.reshape(axes, (len(box), -1)).T
    start = grid[function(*(low + width * grid).T).argmin()]
    return optimize.minimize(
        lambda u: function(*(low + width * u)),
        start,
        method="Nelder-Mead",
        bounds=len(box) * [(0, 1)],
        options={"xatol": 1e-10, "fatol": 1e-12},
    ).fun


@pytest.mark.parametrize("name", HARD)
def test_the_search_finds_what_a_fine_grid_finds(name):
    model, inputs = HARD[name]
    result = fuzzy.propagate(model, dict(zip("xyz", inputs, strict=False)))
    slack = 1e-4 * np.ptp(result.cut(0))
    for alpha in result.levels[::2]:
        box, (low, high) = [number.cut(alpha) for number in inputs], result.cut(alpha)
        assert low <= brute_minimum(model, box) + slack
        assert high >= -brute_minimum(lambda *x: -model(*x), box) - slack


@pytest.mark.parametrize(
    "bowl",
    [
        lambda x: (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum(0),
        lambda x: 1 - (1 + np.cos(12 * np.hypot.reduce(x))) / (2 + (x**2).sum(0) / 2),
        lambda x: 1 + (x**2).sum(0) / 40 - np.cos(10 * x / np.sqrt(np.c_[1:5])).prod(0),
    ],
    ids=["Rastrigin", "drop-wave", "Griewank"],
)
def test_the_best_of_thousands_of_optima_is_found(bowl):
    number = triangular(-4, 3.5, 6)
    result = fuzzy.propagate(
        lambda **x: bowl(np.array([*x.values()])), dict.fromkeys("abcd", number)
    )
    holds_the_origin = number.cut(result.levels).low <= 0
    assert result.lows[holds_the_origin] == approx(0, abs=1e-4 * np.ptp(result.cut(0)))


@pytest.mark.parametrize("seed", range(5))
def test_a_sharp_peak_on_a_slope_is_found_among_four_inputs(seed):
    place = np.random.default_rng(seed).uniform(0.1, 0.9, (4, 1))

    def model(**inputs):
        x = np.array([*inputs.values()])
        return x.mean(0) + 2 / (1 + ((x - place) ** 2).sum(0) / 0.02**2)

    high = fuzzy.propagate(model, dict.fromkeys("abcd", UNIT)).cut(0).high
    assert high == approx(place.mean() + 2, abs=2e-4)


def test_a_gaussian_keeps_its_tails():
    bell = fuzzy.gaussian(10, 1)
    result, alphas = fuzzy.propagate(lambda x: x, {"x": bell}), np.geomspace(1e-4, 1, 200)
    assert result.cut(alphas).low == approx(bell.cut(alphas).low, abs=0.02)
    assert len(fuzzy.propagate(lambda x: x, {"x": UNIT}).levels) == 21


@settings(max_examples=15)
@given(st.integers(1, 4), st.integers(0, 1000))
def test_sums_of_waves_have_the_sums_of_their_ranges(count, seed):
    rates, phases, peaks = np.random.default_rng(seed).uniform([3, 0, 0], [16, 6, 1], (count, 3)).T
    inputs = {f"x{i}": triangular(0, peak, 1) for i, peak in enumerate(peaks)}

    def wave(i, x):
        return (1 + x) * np.sin(rates[i] * x + phases[i])

    result = fuzzy.propagate(lambda **x: sum(map(wave, range(count), x.values())), inputs)
    for alpha in result.levels:
        terms = [wave(i, np.linspace(*x.cut(alpha), 5001)) for i, x in enumerate(inputs.values())]
        exact = np.min(terms, axis=1).sum(), np.max(terms, axis=1).sum()
        assert result.cut(alpha) == approx(exact, abs=1e-4 * np.ptp(result.cut(0)))


@pytest.mark.parametrize("method", ["optimize", "vertex", "taylor"])
@settings(max_examples=15)
@given(numbers, numbers)
def test_every_method_gives_interval_arithmetic_for_a_linear_model(method, x, y):
    inputs = {"x": x, "y": y, "c": 3}
    result = fuzzy.propagate(lambda x, y, c: c * x - y, inputs, method=method, levels=5)
    a, b = x.cut(result.levels), y.cut(result.levels)
    assert result.lows == approx(3 * a.low - b.high, abs=1e-6)
    assert result.highs == approx(3 * a.high - b.low, abs=1e-6)


@pytest.mark.parametrize("method", ["optimize", "vertex", "taylor"])
def test_the_model_is_never_called_outside_the_support(method):
    def model(x):
        assert x.min() >= 0.1 and x.max() <= 0.7
        return x

    result = fuzzy.propagate(model, {"x": triangular(0.1, 0.1, 0.7)}, method=method)
    assert result.cut(0) == approx((0.1, 0.7))


@pytest.mark.parametrize("method", ["optimize", "vertex", "taylor"])
def test_crisp_inputs_and_flat_models_give_a_crisp_result(method):
    assert fuzzy.propagate(lambda x: 2 * x, {"x": 3}, method=method).cut(0) == (6, 6)
    assert fuzzy.propagate(lambda x: 0 * x + 1, {"x": UNIT}, method=method).cut(0) == (1, 1)


def test_results_repeat_with_and_without_an_executor():
    model, inputs = HARD["eggholder"][0], dict.fromkeys("xy", triangular(-99, 0, 99))
    with ThreadPoolExecutor(2) as pool:
        farmed = fuzzy.propagate(model, inputs, levels=[0, 0.1, 1], executor=pool)
    assert np.array_equal(farmed.lows, fuzzy.propagate(model, inputs, levels=[0, 0.1, 1]).lows)


def test_a_search_that_keeps_gaining_is_an_error():
    calls = iter(range(10**9))
    with pytest.raises(ConvergenceError, match="still gaining"):
        fuzzy.propagate(lambda x: x + next(calls), {"x": UNIT}, levels=2)


def test_an_infinite_value_is_refused_with_its_place():
    with pytest.raises(ModelError, match=r"infinite at x=1\b"):
        fuzzy.propagate(lambda x: np.where(x == 1, np.inf, x), {"x": UNIT})


@pytest.mark.parametrize(
    ("inputs", "options", "message"),
    [
        ({"x": stats.norm()}, {}, "input 'x' is a probability distribution"),
        ({"x": (1, 2, 3)}, {}, "input 'x' must be a number or a fuzzy number"),
        ({"x": UNIT}, {"method": "optimise"}, "did you mean 'optimize'"),
        ({"x": UNIT}, {"levels": 1}, "levels must be a whole number from 2"),
        ({f"x{i}": UNIT for i in range(30)}, {"method": "vertex"}, "at most 16 inputs"),
    ],
)
def test_bad_input_is_named(inputs, options, message):
    with pytest.raises(InputError, match=message):
        fuzzy.propagate(lambda **x: sum(x.values()), inputs, **options)


def test_a_taylor_band_takes_its_slopes_afresh_along_the_grid():
    def band(grid):
        inputs = {"k": triangular(1, 2, 4)}
        return fuzzy.taylor_band(lambda k, u: k * u**2 - 4, inputs, along="u", grid=grid)

    grid = np.linspace(0, 3, 7)
    assert band(grid).cut(0.5).high == approx(3 * grid**2 - 4)
    assert band(grid).crossing().cut(0) == approx((1, 2), abs=1e-6)
    with pytest.raises(InputError, match="start the grid lower"):
        band(grid + 1.1).crossing()
    with pytest.raises(InputError, match="extend the grid"):
        band(grid / 2).crossing()
