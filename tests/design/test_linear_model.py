"""The permutation test of a coefficient, against statsmodels and SciPy."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from rhythmlab.methods.effect_sizes import hedges_g
from rhythmlab.methods.linear_model import fit_coefficient
from support import plausible_rate


def fit(values, tested, nuisance, rng, groups=None, n=199):
    groups = np.zeros(len(tested)) if groups is None else groups
    return fit_coefficient(
        values.reshape(len(tested), -1), tested.astype(float), nuisance, groups, n, rng
    )


def test_estimates_errors_and_correlations_equal_statsmodels_with_missing_values(rng):
    nuisance = np.column_stack([np.ones(30), rng.normal(60, 9, 30), rng.integers(2, size=30)])
    score = nuisance[:, 1] / 5 + rng.exponential(3, 30)
    values = rng.standard_normal((30, 4)) * score[:, None] + nuisance[:, [1]]
    values[[2, 9], 1] = values[20, 3] = np.nan
    ours = fit(values, score, nuisance, rng)
    for column, own in enumerate(values.T):
        model = sm.OLS(own, np.column_stack([score, nuisance]), missing="drop")
        robust, plain = model.fit(cov_type="HC2"), model.fit()
        found = ours.estimate[column], ours.error[column], ours.t[column]
        assert found == pytest.approx((robust.params[0], robust.bse[0], robust.tvalues[0]))
        t = plain.tvalues[0]
        assert ours.partial_r[column] == pytest.approx(t / np.sqrt(t**2 + plain.df_resid))


def test_with_no_covariate_it_is_welchs_or_students_t_with_scipys_exact_p(rng):
    first, second, is_first = rng.normal(1, 1, 7), rng.normal(0, 2, 6), np.arange(13) < 7

    def welch(x, y, axis):
        return np.abs(stats.ttest_ind(x, y, axis=axis, equal_var=False).statistic)

    for ours, theirs, exact in (
        (
            fit(np.r_[first, second], is_first, np.ones((13, 1)), rng, is_first, 40_000),
            stats.ttest_ind(first, second, equal_var=False),
            stats.permutation_test((first, second), welch, alternative="greater"),
        ),
        (
            fit(first, np.ones(7), np.empty((7, 0)), rng, n=40_000),
            stats.ttest_1samp(first, 0),
            stats.permutation_test((first,), np.mean, permutation_type="samples"),
        ),
    ):
        assert ours.t[0] == pytest.approx(theirs.statistic)
        ends = ours.estimate[0] - ours.margin[0], ours.estimate[0] + ours.margin[0]
        assert ends == pytest.approx(theirs.confidence_interval())
        assert ours.p[0] == pytest.approx(exact.pvalue, abs=0.01)


def test_p_equals_freedman_and_lanes_recipe_done_the_slow_way(rng):
    nuisance = np.column_stack([np.ones(14), rng.standard_normal(14)])
    tested = nuisance[:, 1] + rng.standard_normal(14)
    values = 3 * nuisance[:, 1] + 0.4 * tested + rng.standard_normal(14)
    reduced, whole = sm.OLS(values, nuisance).fit(), np.column_stack([tested, nuisance])

    def size(own):
        return abs(sm.OLS(own, whole).fit(cov_type="HC2").tvalues[0])

    n_larger = sum(
        size(reduced.fittedvalues + rng.permutation(reduced.resid)) >= size(values)
        for _ in range(1500)
    )
    assert plausible_rate(n_larger, 1500, fit(values, tested, nuisance, rng, n=100_000).p[0])


def test_the_corrected_p_holds_its_level_under_a_confound_unequal_variances_and_gaps(rng):
    is_patient, counts = np.arange(24) < 8, np.zeros(3)
    for _ in range(400):
        age = rng.normal(55 + 10 * is_patient, 8)
        values = 0.2 * age[:, None] + rng.standard_normal((24, 12)).cumsum(axis=1) / 3 * (
            1 + is_patient[:, None]
        )
        values[rng.integers(24, size=3), rng.integers(12, size=3)] = np.nan
        adjusted = fit(values, is_patient, np.column_stack([np.ones(24), age]), rng, is_patient)
        plain = fit(values, is_patient, np.ones((24, 1)), rng, is_patient)
        counts += (
            adjusted.p_corrected.min() <= 0.05,
            abs(adjusted.estimate[0]) > adjusted.margin[0],
            plain.p_corrected.min() <= 0.05,
        )
    assert plausible_rate(counts[0], 400, 0.05)
    assert plausible_rate(counts[1], 400, 0.05)
    assert counts[2] > 200


def test_a_measure_that_one_side_all_but_lacks_has_no_result_and_a_constant_one_no_effect(rng):
    values, is_first = rng.standard_normal((10, 3)), np.arange(10) < 5
    values[1:5, 0], values[:, 1] = np.nan, 7.3
    found = fit(values, is_first, np.ones((10, 1)), rng, is_first)
    assert np.isnan([found.estimate[0], found.p[0]]).all()
    assert (found.estimate[1], found.p[1]) == (0, 1)


def test_hedges_g_is_unbiased(rng):
    first, second = rng.normal(1, 1, (4, 4000)), rng.normal(0, 1, (4, 4000))
    sd = np.sqrt((first.var(axis=0, ddof=1) + second.var(axis=0, ddof=1)) / 2)
    g = hedges_g(first.mean(axis=0) - second.mean(axis=0), sd, np.array(6))
    assert g.mean() == pytest.approx(1, abs=0.045)  # 3.5 standard errors; Cohen's d gives 1.15


def test_a_small_group_that_varies_more_does_not_break_the_correction_over_many_channels(rng):
    is_small, count = np.arange(30) < 6, 0
    for _ in range(300):
        values = rng.standard_normal((30, 64)) * (1 + 2 * is_small[:, None])
        count += fit(values, is_small, np.ones((30, 1)), rng, is_small).p_corrected.min() <= 0.05
    assert plausible_rate(count, 300, 0.05)  # permutation alone gives about 40%


def test_channels_that_few_subjects_have_do_not_hide_an_effect_on_the_others(rng):
    is_first, values = np.arange(20) < 10, rng.standard_normal((20, 300))
    values[:, 0] += 4 * is_first
    values[np.arange(20) % 10 > 1, 20:] = np.nan
    assert fit(values, is_first, np.ones((20, 1)), rng, is_first, 999).p_corrected[0] < 0.05
