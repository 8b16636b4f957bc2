import numpy as np
import pytest

from rhythmlab.errors import InputWarning
from rhythmlab.methods.influence import find_influential, is_loud, mean_length
from rhythmlab.screening.influence import Units, check_influence, check_many, influence_table


def mean(sums):
    return sums[:, 0] / sums[:, 1]


def terms_of(values):
    return np.column_stack([values, np.ones(len(values))])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_carriers_are_named_though_each_masks_the_others(rng, sign):
    values = rng.standard_normal(200)
    values[[3, 50, 120]] = sign * 60
    found = find_influential(terms_of(values), mean, 0)
    assert found.units == [3, 50, 120]
    assert (found.value, found.without) == pytest.approx(
        (values.mean(), np.delete(values, found.units).mean())
    )


@pytest.mark.parametrize("n", [10, 60, 500])
@pytest.mark.parametrize("draw", ["standard_normal", "standard_exponential"])
def test_ordinary_samples_seldom_have_carriers(rng, n, draw):
    found = [find_influential(terms_of(getattr(rng, draw)(n)), mean, 0) for _ in range(500)]
    assert sum(map(bool, found)) <= 5


def test_a_change_too_small_to_matter_is_let_pass(rng):
    values = np.r_[1e-3 * rng.standard_normal(99), 1]
    assert find_influential(terms_of(values), mean, 0.005).units == [99]
    assert find_influential(terms_of(values), mean, 0.02) is None


@pytest.mark.parametrize("shape", [2, 30])
def test_loud_units_are_found_though_they_are_many(rng, shape):
    power, is_spoilt = rng.gamma(shape, size=1000), np.arange(1000) % 3 == 0
    assert is_loud(power).mean() < 0.005
    assert (is_loud(power + 40 * shape * is_spoilt) == is_spoilt).mean() > 0.99


def test_many_carriers_are_counted_in_the_warning_and_all_named_in_the_table(rng):
    is_spoilt = np.arange(90) % 3 == 0
    power = rng.gamma(20, size=90) + 800 * is_spoilt
    terms, units = np.column_stack([power, np.ones(90)]), Units("a", "trial {}", range(90))
    rows = check_influence("power", units, terms, lambda s: s[:, 0] / s[:, 1], 1, is_spoilt)
    with pytest.warns(InputWarning, match="without 30 of 90 epochs or trials"):
        (carriers,) = influence_table(rows)["carriers"]
    assert carriers == "trial " + ", ".join(map(str, range(0, 90, 3)))


@pytest.mark.parametrize("n_units", [30, 120])
def test_the_quick_pass_over_many_estimates_loses_none_that_the_search_finds(rng, n_units):
    values = 1 + rng.standard_exponential((n_units, 400))
    for column in values.T:
        column[rng.choice(n_units, rng.integers(0, 7), replace=False)] += rng.uniform(0, 40)
    terms = np.stack([values, np.ones_like(values)], axis=2)
    units = Units("a", "trial {}", range(n_units))
    names = [str(number) for number in range(400)]
    nothing = np.zeros(values.shape, bool)

    def means(sums):
        return sums[..., 0] / sums[..., 1]

    one_by_one = [
        row
        for number, name in enumerate(names)
        for row in check_influence(name, units, terms[:, number], mean_length, 0.1)
    ]
    together = check_many(names, units, terms, means, 0.1, is_used=~nothing, loud=nothing)
    assert 0 < len(one_by_one) < 400
    assert [row["estimate"] for row in together] == [row["estimate"] for row in one_by_one]
