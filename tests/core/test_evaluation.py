from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from fuzzrel_nb.core import InputError, ModelError
from fuzzrel_nb.core.evaluation import BLOCK, check_inputs, evaluate

X = np.arange(2.5 * BLOCK)


def test_a_model_sees_blocks_of_full_arrays():
    sizes = []

    def model(x, y):
        sizes.append(np.stack([x, y]).shape[1])
        return x * y

    assert np.array_equal(evaluate(model, {"x": X, "y": 2.0}), 2 * X)
    assert sizes == [BLOCK, BLOCK, BLOCK // 2]


def test_an_executor_changes_no_result():
    with ThreadPoolExecutor(3) as pool:
        assert np.array_equal(evaluate(lambda x: np.sin(x), {"x": X}, executor=pool), np.sin(X))


def test_a_model_that_works_in_place_harms_nothing():
    x = np.ones(3)
    assert evaluate(lambda x: np.negative(x, out=x), {"x": x}).tolist() == [-1, -1, -1]
    assert x.tolist() == [1, 1, 1]


def test_nan_is_an_error_with_its_count_and_a_cause():
    with pytest.raises(ModelError, match=r"NaN for 2 of 4 samples.*x=-3, y=7"):
        evaluate(lambda x, y: np.where(x < 0, np.nan, y), {"x": np.r_[1, -3, -4, 2], "y": 7})


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda x: x.sum(), "one value for each sample"),
        (lambda x: np.c_[x, x], "one value for each sample"),
        (lambda x: x > 0, "real numbers, not bool"),
        (lambda x: x * 1j, "real numbers, not complex"),
        (lambda x: float(x), "must take arrays"),
        (lambda x: x if x > 0 else -x, "must take arrays"),
        (lambda x: None, "real numbers, not NoneType"),
    ],
)
def test_a_misshapen_result_is_refused(model, message):
    with pytest.raises(ModelError, match=message):
        evaluate(model, {"x": np.ones(3)})


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"strenght": 1, "load": 1}, "did you mean 'strength'"),
        ({"strength": 1}, "missing.*load"),
        ([1, 2], "must be a dict"),
    ],
)
def test_inputs_must_fit_the_model(inputs, message):
    with pytest.raises(InputError, match=message):
        check_inputs(lambda strength, load, factor=1: 0, inputs)
