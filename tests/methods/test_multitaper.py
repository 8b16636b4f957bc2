import numpy as np
import pytest
from scipy import signal
from spectral_connectivity import Connectivity, Multitaper

from rhythmlab.methods.delay import phase_slope_delay
from rhythmlab.methods.epoch_tests import (
    aligned_products,
    compare_coherence,
    compare_power,
    shuffled_coherence_p,
)
from rhythmlab.methods.multitaper import (
    coherence_of_epochs,
    jackknife_coherence,
    log_power_sd,
    significance_level,
    tapered_spectra,
)
from support import plausible_rate

SFREQ = 200


def coherent(rng, magnitude, shape):
    x, noise = rng.standard_normal((2, *shape))
    return x, magnitude * x + np.sqrt(1 - magnitude**2) * noise


def estimate(x, y, n_tapers=5):
    return jackknife_coherence(
        *(tapered_spectra(s, SFREQ, n_tapers, 4 * s.shape[1]) for s in (x, y))
    )


def test_spectra_and_coherency_equal_spectral_connectivitys(rng):
    x, y = coherent(rng, 0.6, (12, SFREQ))
    y = np.roll(y, 2, axis=1) + 3
    tapered = Multitaper(
        np.array([x, y]).T, SFREQ, 3, n_tapers=5, n_fft_samples=800, is_low_bias=False
    )
    theirs, ours = Connectivity.from_multitaper(tapered), estimate(x, y)
    np.testing.assert_allclose(ours.coherency, theirs.coherency()[0, :, 0, 1], atol=1e-6)
    two_sided = theirs.power()[0, 1:-1, 1]
    np.testing.assert_allclose(ours.power_y[1:-1], 2 * two_sided, rtol=1e-6)


def test_power_obeys_parseval_in_physical_units(rng):
    x = 7 * rng.standard_normal((6, SFREQ)) + 100
    tapered = (x - x.mean(axis=1, keepdims=True))[:, None] * signal.windows.dpss(SFREQ, 3, 5)
    assert estimate(x, x + rng.random(x.shape)).power_x.sum() / 4 == pytest.approx(
        (tapered**2).sum(axis=2).mean()
    )
    cosine = 3 * np.cos(2 * np.pi * 20 * np.arange(SFREQ) / SFREQ + rng.random((6, 1)))
    assert estimate(cosine, x).power_x.sum() / 4 == pytest.approx(9 / 2, rel=1e-3)


def test_the_jackknife_equals_a_plain_leave_one_out_loop(rng):
    x, y = (tapered_spectra(s, SFREQ, 3, 160) for s in coherent(rng, 0.5, (6, 40)))
    ours, rows = jackknife_coherence(x, y), []
    for left_out in range(18):
        a, b = (np.delete(s.reshape(18, -1), left_out, axis=0) for s in (x, y))
        xx, yy = (np.abs(a) ** 2).mean(axis=0), (np.abs(b) ** 2).mean(axis=0)
        c = (a * b.conj()).mean(axis=0) / np.sqrt(xx * yy)
        rows.append([np.log(xx), np.log(yy), np.arctanh(np.abs(c)), np.angle(c)])
    *scaled, phases = np.swapaxes(rows, 0, 1)
    expected = [np.sqrt(17 * np.var(values, axis=0)) for values in scaled]
    np.testing.assert_allclose([log_power_sd(x), log_power_sd(y), ours.arctanh_sd], expected)
    spread = 2 * 17 * (1 - np.abs(np.exp(1j * phases).mean(axis=0)))
    np.testing.assert_allclose(ours.phase_sd**2, spread, atol=1e-12)


@pytest.mark.parametrize("whole_epochs", [False, True])
@pytest.mark.parametrize("n_fft", [400, 801])
def test_epochs_taken_in_blocks_give_what_their_stored_spectra_do(rng, n_fft, whole_epochs):
    x, y = coherent(rng, 0.5, (53, 400))
    ours = coherence_of_epochs(x, y, SFREQ, 3, n_fft, whole_epochs=whole_epochs)
    spectra = (tapered_spectra(s, SFREQ, 3, n_fft) for s in (x, y))
    stored = jackknife_coherence(*spectra, whole_epochs=whole_epochs)
    assert ours.n_estimates == (53 if whole_epochs else 159)
    for name, values in vars(stored).items():
        np.testing.assert_allclose(getattr(ours, name), values, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("magnitude", [0.3, 0.7])
def test_intervals_cover_a_known_coherence_phase_and_power(rng, magnitude):
    covered = []
    for _ in range(1000):
        x, y = (
            tapered_spectra(s, SFREQ, 5, 200)[..., 50:51]
            for s in coherent(rng, magnitude, (30, 50))
        )
        result = jackknife_coherence(x, y)
        low, high = result.magnitude_interval()
        covered.append(
            [
                low <= magnitude <= high,
                abs(np.angle(result.coherency)) <= result.quantile * result.phase_sd,
                abs(np.log(result.power_x * SFREQ / 2)) <= result.quantile * log_power_sd(x),
            ]
        )
    assert all(0.92 <= share <= 0.98 for share in np.mean(covered, axis=0).ravel())


def at_one_frequency(rng, magnitude, n_epochs, phase=0.0, scale=1.0):
    x, y = coherent(rng, magnitude, (2, n_epochs, 5))
    return scale * (x[0] + 1j * x[1]) * np.exp(1j * phase), y[0] + 1j * y[1]


def test_the_significance_level_and_the_shuffle_test_hold_their_level(rng):
    nulls = [at_one_frequency(rng, 0, 12) for _ in range(600)]
    sizes = [abs(np.vdot(x, y)) / np.linalg.norm(x) / np.linalg.norm(y) for x, y in nulls]
    assert plausible_rate(sum(size > significance_level(60, 0.05) for size in sizes), 600, 0.05)
    assert plausible_rate(sum(shuffled_coherence_p(*n, 199, rng) <= 0.05 for n in nulls), 600, 0.05)
    assert shuffled_coherence_p(*at_one_frequency(rng, 0.6, 12), 199, rng) < 0.02


@pytest.mark.parametrize("magnitude", [0.1, 0.4])
def test_equal_locking_is_not_told_apart_by_unequal_counts_phase_or_amplitude(rng, magnitude):
    results = []
    for _ in range(400):
        few = aligned_products(*at_one_frequency(rng, magnitude, 15, phase=2, scale=3))
        many = aligned_products(*at_one_frequency(rng, magnitude, 120))
        results.append(compare_coherence([(few, many)], 5, 199, rng))
    assert sum(result.p <= 0.05 for result in results) <= 35  # the 99.9% bound for 5% of 400
    assert np.mean([r.first - r.second for r in results]) == pytest.approx(0, abs=0.02)


def test_planted_ratios_of_locking_and_of_power_are_found(rng):
    sides = [aligned_products(*at_one_frequency(rng, magnitude, 2000)) for magnitude in (0.6, 0.2)]
    powers = (rng.gamma(5, 2, 2000), rng.gamma(5, 1, 1000))
    for result, ratio in (
        (compare_coherence([sides], 5, 999, rng), 3),
        (compare_power([powers], 999, rng), 2),
    ):
        assert result.p < 0.01
        assert result.ratio == pytest.approx(ratio, rel=0.12)
        assert result.ci_low < result.ratio < result.ci_high


@pytest.mark.parametrize("samples", [-8, 3])
def test_phase_is_positive_for_a_lead_and_its_slope_gives_the_delay(rng, samples):
    early, late = coherent(rng, 0.7, (100 * SFREQ,))
    x, y = np.roll(late, samples).reshape(100, -1), early.reshape(100, -1)
    phase = np.angle(estimate(x, y).coherency[40])
    assert phase == pytest.approx(-2 * np.pi * 10 * samples / SFREQ, abs=0.15)
    spectra = [tapered_spectra(s, SFREQ, 1, 800)[:, 0, 20:180] for s in (-x, y)]
    delay, error = phase_slope_delay(*spectra, np.arange(20, 180) / 4, 0.1)
    assert 0 < error < 0.0005
    assert delay == pytest.approx(samples / SFREQ, abs=0.001)
