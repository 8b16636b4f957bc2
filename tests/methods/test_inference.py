import numpy as np
import pytest
from scipy import stats
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

from rhythmlab.methods.intervals import mean_interval
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.methods.psychometric import fit_boltzmann
from rhythmlab.methods.roc import roc_area, roc_area_interval
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.methods.sliding_bins import sliding_bin_regression
from support import plausible_rate


@pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])
def test_signed_rank_equals_scipy_with_and_without_ties(rng, alternative):
    tied = np.array([-3, -2, -2, 0, 1, -1, 2, -4, -4.0])
    for values in (tied, rng.normal(-0.3, 1, 25), rng.normal(-0.1, 1, 150)):
        expected = stats.wilcoxon(values, alternative=alternative).pvalue
        assert signed_rank_p(values, alternative) == pytest.approx(expected)


def test_signed_rank_ties_survive_rounding_error():
    assert signed_rank_p([0.1 + 0.2, -0.3, -1, -2], "less") == signed_rank_p(
        [3, -3, -10, -20], "less"
    )


def test_signed_rank_without_evidence():
    assert np.isnan(signed_rank_p([1, np.nan], "less"))
    assert signed_rank_p([0, 0, 0], "less") == 1


def test_mean_interval_equals_scipys(rng):
    values = rng.standard_normal(9)
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert mean_interval(np.r_[values, np.nan])[1:] == pytest.approx(expected)


def test_roc_area_equals_scikit_learns_with_ties(rng):
    positive, negative = rng.poisson(1.0, 70), rng.poisson(1.6, 90)
    expected = roc_auc_score([1] * 70 + [0] * 90, np.r_[positive, negative])
    assert roc_area(positive, negative) == pytest.approx(expected)


def test_roc_interval_agrees_with_scipys_bootstrap(rng):
    positive, negative = rng.poisson(1.0, 60), rng.poisson(1.6, 40)

    def area(x, y, axis):
        return stats.mannwhitneyu(x, y, axis=axis, method="asymptotic").statistic / (60 * 40)

    theirs = stats.bootstrap((positive, negative), area, method="percentile", rng=rng)
    # Either end has a resampling error near 0.0015.
    ours = roc_area_interval(positive, negative, 10_000, rng)
    assert ours == pytest.approx(theirs.confidence_interval, abs=0.008)


def test_sliding_bins_equal_a_boxcar_interpolation_and_linregress(rng):
    features = [rng.standard_normal(n) for n in (200, 137)]
    outcomes = [(rng.random(len(x)) < 0.5 - 0.1 * x).astype(float) for x in features]
    curves = []
    for x, y in zip(features, outcomes, strict=True):
        change = 100 * (np.convolve(y[np.argsort(x)], np.ones(21) / 21, "valid") / y.mean() - 1)
        curves.append(np.interp(np.linspace(0, 1, 100), np.linspace(0, 1, len(change)), change))
    line = stats.linregress(np.arange(1, 101), np.mean(curves, axis=0))
    ours = sliding_bin_regression(features, outcomes, 21, 2000, rng)
    np.testing.assert_allclose(ours.change_percent, curves, atol=1e-9)
    assert (ours.slope, ours.intercept) == pytest.approx((line.slope, line.intercept))
    assert ours.r_squared == pytest.approx(line.rvalue**2)
    assert ours.p_f_test == pytest.approx(line.pvalue, rel=1e-6, abs=0)
    assert ours.p_permutation < 0.05


def test_without_an_effect_the_permutation_test_holds_its_level_and_the_f_test_does_not(rng):
    # Sorted outcomes and heavy ties, as in the paper's files.
    outcomes = [np.repeat([1.0, 0.0], 100)] * 4
    results = [
        sliding_bin_regression([rng.poisson(1.3, 200) for _ in outcomes], outcomes, 21, 199, rng)
        for _ in range(400)
    ]
    assert plausible_rate(sum(r.p_permutation <= 0.05 for r in results), 400, 0.05)
    assert np.mean([r.p_f_test <= 0.05 for r in results]) > 0.4


def test_the_number_of_permutations_does_not_change_the_sliding_curve(rng):
    tied, outcomes = list(rng.poisson(1.3, (3, 200))), list(rng.integers(2, size=(3, 200)))
    none, some = (
        sliding_bin_regression(tied, outcomes, 21, count, np.random.default_rng(0))
        for count in (0, 100)
    )
    np.testing.assert_array_equal(none.change_percent, some.change_percent)
    assert np.isnan(none.p_permutation)


def test_sign_flips_agree_with_scipy(rng):
    differences = rng.normal(0.5, 1, (10, 3))
    differences[0, 2] = np.nan
    ours = paired_max_test(differences, 40_000, rng)
    assert ours.t == pytest.approx(stats.ttest_1samp(differences, 0, nan_policy="omit").statistic)
    exact = stats.permutation_test((differences[:, 0],), np.mean, permutation_type="samples")
    assert ours.p[0] == pytest.approx(exact.pvalue, abs=0.01)


def test_the_maximum_statistic_holds_its_level_over_many_measures_and_finds_an_effect(rng):
    smooth = [rng.standard_normal((12, 30)).cumsum(axis=1) for _ in range(500)]
    errors = sum(paired_max_test(null, 199, rng).p_corrected.min() <= 0.05 for null in smooth)
    assert plausible_rate(errors, 500, 0.05)
    planted = rng.standard_normal((12, 30)) + 3 * (np.arange(30) == 4)
    assert paired_max_test(planted, 999, rng, "greater").p_corrected[4] < 0.01
    assert paired_max_test(-planted, 999, rng, "greater").p_corrected[4] == 1


def test_the_boltzmann_fit_equals_logistic_regression(rng):
    amplitude = rng.uniform(0, 800, 500)
    detected = rng.random(500) < 1 / (1 + np.exp(-(amplitude - 300) / 100))
    theirs = LogisticRegression(C=1e12, tol=1e-10).fit(amplitude[:, None] / 800, detected)
    ours = fit_boltzmann(amplitude, detected)
    expected = (theirs.intercept_[0], theirs.coef_[0, 0] / 800)
    assert (ours.intercept, ours.slope) == pytest.approx(expected, rel=1e-4)
    assert ours.probability(np.array(ours.amplitude_at(0.8))) == pytest.approx(0.8)
