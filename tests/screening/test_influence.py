import numpy as np
import pytest

from rhythmlab.methods.influence import find_carriers, is_loud


def mean(sums):
    return sums[:, 0] / sums[:, 1]


def terms_of(values):
    return np.column_stack([values, np.ones(len(values))])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_carriers_are_named_though_each_masks_the_others(rng, sign):
    values = rng.standard_normal(200)
    values[[3, 50, 120]] = sign * 60
    found = find_carriers(terms_of(values), mean, 0)
    assert found.units == [3, 50, 120]
    assert (found.value, found.without) == pytest.approx(
        (values.mean(), np.delete(values, found.units).mean())
    )


@pytest.mark.parametrize("n", [10, 60, 500])
@pytest.mark.parametrize("draw", ["standard_normal", "standard_exponential"])
def test_ordinary_samples_seldom_have_carriers(rng, n, draw):
    found = [find_carriers(terms_of(getattr(rng, draw)(n)), mean, 0) for _ in range(500)]
    assert sum(map(bool, found)) <= 5


def test_a_change_too_small_to_matter_is_let_pass(rng):
    values = np.r_[1e-3 * rng.standard_normal(99), 1]
    assert find_carriers(terms_of(values), mean, 0.005).units == [99]
    assert find_carriers(terms_of(values), mean, 0.02) is None


@pytest.mark.parametrize("shape", [2, 30])
def test_loud_units_are_found_though_they_are_many(rng, shape):
    power, is_spoilt = rng.gamma(shape, size=1000), np.arange(1000) % 3 == 0
    assert is_loud(power).mean() < 0.005
    assert (is_loud(power + 40 * shape * is_spoilt) == is_spoilt).mean() > 0.99
