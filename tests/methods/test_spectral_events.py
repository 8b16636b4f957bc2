import mne
import numpy as np
import pytest
from scipy import ndimage, signal

from rhythmlab.methods.morlet import morlet_power, morlet_power_at
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.spectral_events import (
    detrend,
    find_spectral_events,
    half_maximum_width,
    local_maxima,
)

SFREQ = 600
FREQS = np.arange(1.0, 61)
TIMES = np.arange(SFREQ) / SFREQ


def test_a_cosine_has_its_mean_square_as_power():
    power = morlet_power(3 * np.cos(2 * np.pi * 20 * TIMES)[None], SFREQ, np.array([20.0]), 7)
    # The cut at 3.5 SD loses 0.05% of the wavelet's area, so 0.1% of power.
    assert power[0, 0, 300] == pytest.approx(9 / 2, rel=2e-3)


def test_power_is_proportional_to_mnes(rng):
    trials, freqs = rng.standard_normal((3, 1200)), np.array([15.0, 22, 29])
    theirs = mne.time_frequency.tfr_array_morlet(trials[:, None], SFREQ, freqs, 7, output="power")
    ours = morlet_power(trials, SFREQ, freqs, 7)
    ours, theirs = (p / p.mean(axis=(0, 2), keepdims=True) for p in (ours, theirs[:, 0]))
    assert np.abs(ours - theirs).max() < 0.01  # MNE cuts at 5 SD


@pytest.mark.parametrize("freq", [1.0, 4.0, 25.0])
def test_power_equals_direct_convolution_even_with_a_wavelet_longer_than_the_trial(rng, freq):
    trial, sd = rng.standard_normal(SFREQ), 7 / (2 * np.pi * freq)
    lags = np.arange(-int(3.5 * sd * SFREQ), int(3.5 * sd * SFREQ) + 1) / SFREQ
    wavelet = np.exp(-(lags**2) / (2 * sd**2) + 2j * np.pi * freq * lags) / (
        sd * np.sqrt(2 * np.pi)
    )
    expected = 2 * np.abs(signal.convolve(trial, wavelet, "same", "direct") / SFREQ) ** 2
    ours = morlet_power(trial[None], SFREQ, np.array([freq, 40]), 7)
    np.testing.assert_allclose(ours[0, 0], expected, rtol=1e-8)


def test_power_at_points_equals_the_whole_spectrogram_there(rng):
    trials, trial, sample = rng.standard_normal((3, SFREQ)), [0, 2, 2], [0, 311, 599]
    np.testing.assert_allclose(
        morlet_power_at(trials, SFREQ, FREQS, 7, np.array(trial), np.array(sample)),
        morlet_power(trials, SFREQ, FREQS, 7)[trial, :, sample],
        rtol=1e-8,
    )


def test_detrend_equals_scipys(rng):
    trials = rng.standard_normal((4, 100)).cumsum(axis=1)
    np.testing.assert_allclose(detrend(trials), signal.detrend(trials), atol=1e-12)


def test_maxima_equal_scipys_maximum_filter(rng):
    power = rng.random((5, 12, 40))
    expected = np.nonzero(power == ndimage.maximum_filter(power, (1, 3, 3)))
    np.testing.assert_array_equal(local_maxima(power), expected)
    floor = np.quantile(power, 0.95, axis=(0, 2))[:, None]
    above = np.array(expected)[:, (power > floor)[tuple(expected)]]
    assert 0 < above.shape[1] < len(expected[0])
    np.testing.assert_array_equal(local_maxima(power, floor), above)


@pytest.mark.parametrize(
    ("curve", "width"),
    [
        ([0, 4, 8, 5, 4, 3, 7], 4),  # exactly half counts; the later rise does not
        ([7, 8, 6, 5, 4, 3, 0], 7),  # cut on the left: 3 + 1 + 3
        ([0, 1, 2, 3, 5, 8, 7], 3),  # cut on the right: 1 + 1 + 1
        ([8, 1, 0, 0, 0, 0, 0], 1),
        ([5, 6, 7, 8, 7, 6, 5], 14),  # cut on both sides
    ],
)
def test_width_follows_the_edge_rules(curve, width):
    assert half_maximum_width(np.array([curve], float), np.array([np.argmax(curve)])) == [width]


def burst(freq, sd, at=0.5):
    return np.exp(-0.5 * ((TIMES - at) / sd) ** 2) * np.cos(2 * np.pi * freq * (TIMES - at))


def test_a_gaussian_burst_has_the_time_frequency_and_duration_of_theory(rng):
    trials = 0.001 * rng.standard_normal((50, SFREQ))
    trials[7] += burst(22, 0.08, at=0.4)
    found = find_spectral_events(trials, SFREQ, FREQS, (15, 29), threshold_fom=1e4)
    assert (found.trial.tolist(), found.freq_hz.tolist()) == ([7], [22])
    assert found.sample[0] == pytest.approx(0.4 * SFREQ, abs=1)
    combined_sd = np.hypot(0.08, 7 / (2 * np.pi * 22))
    assert found.duration_s[0] == pytest.approx(2 * combined_sd * np.log(2) ** 0.5, abs=1.5 / SFREQ)


def test_the_flank_of_a_burst_outside_the_band_is_no_event(rng):
    trials = 0.001 * rng.standard_normal((50, SFREQ))
    trials[7] += burst(33, 0.08)
    found = find_spectral_events(trials, SFREQ, FREQS, (15, 29), threshold_fom=1e3)
    assert found.band_fom[7].max() > 1e3
    assert len(found.trial) == 0


def test_plain_noise_has_events_too_and_their_fano_factor_is_above_one(rng):
    """The caution in docs/methods/beta_events.md."""
    noise = shaped_noise((4000 * SFREQ,), SFREQ, one_over_f, rng).reshape(-1, SFREQ)
    counts = np.bincount(find_spectral_events(noise, SFREQ, FREQS, (15, 29)).trial, minlength=4000)
    assert 0.8 < counts.mean() < 1.1
    assert counts.var() / counts.mean() > 1.1  # a Poisson process would give 1 ± 0.02


def test_events_ignore_scale_and_trend(rng):
    trials = rng.standard_normal((20, SFREQ))
    plain = find_spectral_events(trials, SFREQ, FREQS, (15, 29))
    moved = find_spectral_events(1e-9 * (trials + 50 * TIMES - 7), SFREQ, FREQS, (15, 29))
    assert len(plain.trial) > 0
    for field in ("sample", "freq_hz", "power_fom", "duration_s", "fspan_hz"):
        np.testing.assert_allclose(getattr(moved, field), getattr(plain, field), rtol=1e-9)
