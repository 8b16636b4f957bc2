from itertools import permutations

import numpy as np
import pytest
from scipy import ndimage, signal, stats

from rhythmlab.io.cortex import talairach_to_mni
from rhythmlab.methods import overlap
from rhythmlab.methods.activation import (
    activation,
    activation_map,
    activation_p,
    band_mean,
    paired_p,
    relative_power,
    welch_power,
)
from support import plausible_rate

GRID = 10.0 * np.array(list(np.ndindex(8, 8)))


@pytest.mark.parametrize("sfreq", [160, 1200, 511.5])
def test_spectra_equal_scipys_welch_on_whole_hertz(rng, sfreq):
    epochs = rng.standard_normal((3, int(1.5 * sfreq))) + 4
    freqs, theirs = signal.welch(
        epochs, sfreq, "hann", round(sfreq / 4), round(sfreq / 10), int(2 * sfreq)
    )
    assert freqs[160] == pytest.approx(80)
    np.testing.assert_allclose(
        welch_power(epochs, sfreq, 0.25, 0.1, 80), theirs[:, :161:2], rtol=1e-8
    )


def test_activation_is_the_signed_square_of_pearsons_r_with_the_t_tests_p(rng):
    task, rest = rng.normal([-1, 0, 2], 1, (17, 3)), rng.normal(0, 2, (29, 3))
    r = stats.pearsonr(np.vstack([task, rest]), np.r_[np.ones(17), np.zeros(29)][:, None]).statistic
    np.testing.assert_allclose(activation(task, rest), r * np.abs(r))
    np.testing.assert_allclose(
        activation_p(activation(task, rest), 46), stats.ttest_ind(task, rest).pvalue
    )


def test_the_reshuffled_null_has_the_exact_moments_and_tail(rng):
    first = rng.exponential(size=8)
    second = first + rng.exponential(size=8)
    every = np.array(list(permutations(first))) @ second
    assert overlap.reshuffled_moments(first, second) == pytest.approx((every.mean(), every.std()))
    drawn = np.concatenate(list(overlap.reshuffled_blocks(first, second, 1_000_003, rng)))
    assert len(drawn) == 1_000_003
    assert drawn.mean() == pytest.approx(every.mean(), abs=0.004 * every.std())
    assert drawn.var() == pytest.approx(every.var(), rel=0.006)
    z, p = overlap.reshuffle_test(first, second, 1_000_000, rng)
    assert z == pytest.approx(stats.pearsonr(first, second).statistic * np.sqrt(7))
    exact = (every >= first @ second - 1e-9).mean()
    assert p == pytest.approx(exact, abs=4 * np.sqrt(exact / 1e6))


@pytest.mark.parametrize("sd", [0, 1])
def test_on_unrelated_maps_only_the_smooth_surrogates_hold_their_level(rng, sd):
    def smooth_map():
        return ndimage.gaussian_filter(rng.standard_normal((24, 24)), sd)[8:16, 8:16].ravel()

    pairs = [(smooth_map(), smooth_map()) for _ in range(600)]
    papers = sum(overlap.reshuffle_test(*pair, 199, rng)[1] <= 0.05 for pair in pairs)
    ours = sum(overlap.smoothness_preserving_p(*pair, GRID, 199, rng) <= 0.05 for pair in pairs)
    assert plausible_rate(papers, 600, 0.05) == (sd == 0)
    assert plausible_rate(ours, 600, 0.05)
    shared = smooth_map()
    assert (
        overlap.smoothness_preserving_p(shared, shared + 0.3 * smooth_map(), GRID, 999, rng) < 0.01
    )


def test_talairach_to_mni_inverts_bretts_published_equations():
    mni = np.array([[40, -20, 60.0], [-60, 10, -25]])
    above = [[0.99, 0, 0], [0, 0.9688, 0.0460], [0, -0.0485, 0.9189]]
    below = [[0.99, 0, 0], [0, 0.9688, 0.0420], [0, -0.0485, 0.8390]]
    np.testing.assert_allclose(
        talairach_to_mni(np.array([above @ mni[0], below @ mni[1]])), mni, atol=0.01
    )


def test_a_map_averages_relative_power_over_the_band_and_corrects_over_electrodes(rng):
    power = rng.exponential(size=(40, 5, 20)) / np.arange(1, 21)
    power[:20, 2, 8:13] *= 3
    in_band = (power / power.mean(axis=0))[..., [8, 9, 10, 11, 12]].mean(axis=2)
    expected = stats.ttest_ind(in_band[:20], in_band[20:]).pvalue
    ours = band_mean(relative_power(power), (7.5, 12))
    values, p, corrected = activation_map(ours[:20], ours[20:])
    np.testing.assert_allclose([p, corrected], [expected, np.minimum(5 * expected, 1)])
    assert values.argmax() == 2


def test_the_paired_test_equals_scipys_on_log_power(rng):
    task, rest = rng.gamma(5, size=(2, 12, 4))
    expected = stats.ttest_rel(np.log(task), np.log(rest)).pvalue
    np.testing.assert_allclose(paired_p(task, rest), expected)


def test_smooth_surrogates_hold_their_level_across_depth_shafts(rng):
    places = np.indices((10, 3, 2)).reshape(3, -1).T * np.array([3.5, 15, 15])
    covariance = np.exp(-((places[:, None] - places) ** 2).sum(axis=2) / 30**2)
    pairs = rng.multivariate_normal(np.zeros(60), covariance, (600, 2))
    count = sum(overlap.smoothness_preserving_p(*pair, places, 199, rng) <= 0.05 for pair in pairs)
    assert plausible_rate(count, 600, 0.05)
