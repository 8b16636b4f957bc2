import numpy as np
import pytest
from scipy import signal

from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.ocular import ocular_transfer, subtract_ocular
from rhythmlab.methods.stretches import any_within
from rhythmlab.methods.wavelet_filter import passband_hz, wavelet_filter
from rhythmlab.methods.welch_coherence import (
    chance_coherence,
    coherence_interval,
    coherency,
    cross_spectra,
    debiased,
    epoch_spectra,
)

SFREQ = 256


def between(x, y):
    cross = cross_spectra(np.array([x, y]), 512, 256)
    return coherency(cross, np.array([[1, 0]]), np.array([[0, 1]]))[0]


def test_bipolar_coherence_equals_scipys(rng):
    data = rng.standard_normal((4, 4)) @ rng.standard_normal((4, 256 * SFREQ)) + 5
    spectra = epoch_spectra(data, 512, 256)
    assert spectra.shape[2] == 255
    ours = coherency(
        cross_spectra(data, 512, 256), np.array([[1, -1, 0, 0]]), np.array([[0, 0, 1, -1]])
    )
    _, theirs = signal.coherence(data[0] - data[1], data[2] - data[3], SFREQ, "hamming", 512, 256)
    np.testing.assert_allclose(np.abs(ours[0]) ** 2, theirs, rtol=0, atol=1e-10)


@pytest.mark.parametrize(("n_epochs", "step"), [(2, 20), (127, 32), (128, 7), (300, 90)])
def test_cross_spectra_take_each_epoch_once_however_they_fall_into_blocks(rng, n_epochs, step):
    data = rng.standard_normal((3, (n_epochs - 1) * step + 64 + step - 1)).cumsum(axis=1)
    epochs = np.array([data[:, at * step : at * step + 64] for at in range(n_epochs)])
    spectra = np.fft.rfft(
        signal.detrend(epochs, type="constant") * signal.get_window("hamming", 64)
    )
    expected = np.einsum("eif,ejf->fij", spectra, spectra.conj()) / n_epochs
    np.testing.assert_allclose(cross_spectra(data, 64, step), expected, rtol=1e-9)


def test_the_imaginary_part_is_positive_for_a_lead_and_zero_for_mere_mixing(rng):
    x, y = rng.standard_normal((2, 256 * SFREQ))
    assert between(x[8:], x[:-8])[10].imag == pytest.approx(
        np.sin(2 * np.pi * 5 * 8 / SFREQ), abs=0.01
    )
    mixed = between(x + 0.5 * y, y + 0.5 * x)[1:-1]
    assert (mixed.real.mean(), mixed.imag.mean()) == pytest.approx((0.8, 0), abs=0.01)


def test_identical_channels_give_no_number(rng):
    x, y = rng.standard_normal((2, 4096))
    cross = cross_spectra(np.array([x, x, y]), 512, 256)
    assert np.isnan(coherency(cross, np.array([[1, -1, 0]]), np.array([[0, 0, 1]]))).all()


@pytest.mark.parametrize("true", [0, 0.3, 0.8])
def test_debiasing_removes_the_bias_and_intervals_cover(rng, true):
    pairs = rng.standard_normal((100, 2, 30 * SFREQ))
    found = np.abs([between(x, true**0.5 * x + (1 - true) ** 0.5 * y)[2:-2] for x, y in pairs]) ** 2
    chance = chance_coherence(256 * np.arange(29), 512)
    assert found.mean() == pytest.approx(true + chance * (1 - true) ** 2, abs=0.004)
    assert debiased(found, chance).mean() == pytest.approx(true, abs=0.004)
    low, high = coherence_interval(found, 15)
    assert ((low <= true) & (true <= high)).mean() >= 0.95


def test_the_filter_passes_2_to_32_hz_with_no_delay():
    times = np.arange(64 * SFREQ) / SFREQ
    middle = slice(8 * SFREQ, -8 * SFREQ)
    for freq, gain in ((0.5, 0), (5, 1), (12, 1), (55, 0)):
        wave = np.cos(2 * np.pi * freq * times)
        np.testing.assert_allclose(
            wavelet_filter(wave, (3, 6))[middle], gain * wave[middle], atol=0.05
        )
    assert passband_hz((3, 6), SFREQ) == pytest.approx((2, 32), abs=0.1)


@pytest.fixture
def brain(rng):
    return shaped_noise((3, 300 * SFREQ), SFREQ, one_over_f, rng)


def test_a_delayed_ocular_transfer_is_recovered_where_plain_regression_is_misled(rng, brain):
    onsets = rng.random((2, brain.shape[1])) < 0.1 / SFREQ
    eyes = signal.convolve(onsets, 15 * np.hanning(24)[None], "same")
    eeg = brain[:1] + 0.5 * np.roll(eyes[0], 3) - 0.2 * eyes[1]
    eog = eyes + 0.3 * brain[1:] + brain[0] * [[0.6], [0]]
    eeg_spectra, eog_spectra = (epoch_spectra(x, 512, 256) for x in (eeg, eog))
    freqs, bins = np.arange(257) / 2, slice(6, 20)
    true = np.column_stack([0.5 * np.exp(-2j * np.pi * freqs * 3 / SFREQ), np.full(257, -0.2)])
    plain = [np.linalg.lstsq(e.T, y[0])[0] for e, y in zip(eog_spectra, eeg_spectra, strict=True)]
    ours = ocular_transfer(eeg_spectra, eog_spectra)[:, 0]
    assert np.abs((ours - true)[bins].mean(axis=0)).max() < 0.05
    assert np.abs((plain - true)[bins].mean(axis=0)).max() > 0.1
    left = subtract_ocular(eeg, eyes, true[:, None]) - brain[:1]
    assert left.var() < 1e-3 * (eeg - brain[:1]).var()


def test_an_eog_that_holds_only_brain_activity_is_not_subtracted(rng, brain):
    alpha = shaped_noise(brain.shape[1:], SFREQ, lambda f: 20 * (np.abs(f - 10) < 0.5), rng)
    eeg, eog = brain[:1] + alpha, brain[1:] + brain[0] + alpha
    transfer = ocular_transfer(*(epoch_spectra(x, 512, 256) for x in (eeg, eog)))
    assert not transfer.any()


def test_windows_are_half_open():
    dead = np.isin(np.arange(9), [3, 4, 5, 7])
    assert any_within(dead, np.array([0, 0, 6]), np.array([3, 4, 7])).tolist() == [
        False,
        True,
        False,
    ]


@pytest.mark.parametrize("true", [0, 0.3])
def test_debiased_coherence_has_no_bias_with_eight_epochs(rng, true):
    x, own = rng.standard_normal((2, 100_000, 8)) + 1j * rng.standard_normal((2, 100_000, 8))
    y = true**0.5 * x + (1 - true) ** 0.5 * own
    found = np.abs(np.vecdot(x, y)) ** 2 / (np.vecdot(x, x) * np.vecdot(y, y)).real
    estimates = debiased(found, 1 / 8)
    assert estimates.mean() == pytest.approx(true, abs=4 * estimates.std() / len(found) ** 0.5)
