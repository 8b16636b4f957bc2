"""The signed share of the variance in power that a task explains (Miller et al. 2010)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.special import betainc

from rhythmlab.arrays import Array


def welch_power(
    epochs: Array, sfreq: float, segment_s: float, overlap_s: float, top_hz: int
) -> Array:
    """Welch's power spectrum on whole hertz, from Hann segments that each lose their mean.

    Args:
        epochs: … × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        segment_s: The length of a segment, in seconds.
        overlap_s: How far neighbouring segments overlap, in seconds.
        top_hz: The highest frequency, in Hz.

    Returns:
        … × frequencies (0, 1, … `top_hz` Hz): the one-sided density, in the unit squared per Hz.
    """
    length = round(segment_s * sfreq)
    step = length - round(overlap_s * sfreq)
    segments = sliding_window_view(epochs, length, axis=-1)[..., ::step, :]
    window = np.hanning(length + 1)[:-1]
    tapered = (segments - segments.mean(axis=-1, keepdims=True)) * window
    freqs_hz = np.arange(top_hz + 1)
    if sfreq == round(sfreq) and length <= sfreq:
        spectra = fft.rfft(tapered, round(sfreq))[..., : top_hz + 1]
    else:  # no FFT has bins on whole hertz
        spectra = tapered @ _fourier_waves(length, freqs_hz, sfreq)
    power = (spectra.real**2 + spectra.imag**2).mean(axis=-2)
    return _one_sided_density(power, freqs_hz, sfreq, window)


def relative_power(power: Array) -> Array:
    """Power over its mean across epochs, so that low frequencies do not dominate.

    Args:
        power: Epochs × …, in any unit.

    Returns:
        The same shape, as a ratio. It is NaN where the mean is 0.
    """
    mean = power.mean(axis=0, dtype=float)
    return np.asarray(np.divide(power, np.where(mean > 0, mean, np.nan), out=np.empty_like(power)))


def band_mean(power: Array, band_hz: tuple[float, float]) -> Array:
    """The mean over the whole hertz of a band.

    Args:
        power: … × frequencies (0, 1, … Hz), in any unit.
        band_hz: The band's low and high edge, in Hz. Both are included.

    Returns:
        The shape of `power` without its last axis, in its unit.
    """
    in_band = power[..., int(np.ceil(band_hz[0])) : int(band_hz[1]) + 1]
    return np.asarray(in_band.mean(axis=-1, dtype=float))


def activation_map(task: Array, rest: Array) -> tuple[Array, Array, Array]:
    """Each electrode's `activation`, with its test.

    Args:
        task: Epochs × electrodes of power during the task, in any unit.
        rest: Epochs × electrodes of power at rest, in the same unit.

    Returns:
        Three vectors over the electrodes: the activation, from −1 to 1; its p; and that p with
        Bonferroni's correction.
    """
    values = activation(task, rest)
    p = activation_p(values, len(task) + len(rest))
    return values, p, np.minimum(p * len(p), 1)


def activation(task: Array, rest: Array) -> Array:
    """The signed r² between power and whether an epoch is of the task or of rest.

    Args:
        task: Epochs × … of power during the task, in any unit.
        rest: Epochs × … of power at rest, in the same unit. The number of epochs may differ.

    Returns:
        The shape of one epoch, from −1 to 1, and positive where the task has more power. It is NaN
        where the power never varies.
    """
    change = task.mean(axis=0) - rest.mean(axis=0)
    variance = np.concatenate([task, rest]).var(axis=0)
    balance = len(task) * len(rest) / (len(task) + len(rest)) ** 2
    return np.asarray(change * np.abs(change) / np.where(variance > 0, variance, np.nan) * balance)


def activation_p(values: Array, n_epochs: int) -> Array:
    """The p of a two-sided t-test between task and rest.

    Args:
        values: Activations of any shape, from −1 to 1.
        n_epochs: The number of epochs, over both sets.

    Returns:
        A p for each value.
    """
    return np.asarray(betainc((n_epochs - 2) / 2, 0.5, np.clip(1 - np.abs(values), 0, 1)))


def paired_p(task: Array, rest: Array) -> Array:
    """A two-sided t-test of log power, in which each epoch of the task has its own of rest.

    Args:
        task: Epochs × … of power during the task, in any linear unit.
        rest: The same shape and unit: the power in the rest that goes with each epoch.

    Returns:
        The p, in the shape of one epoch.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        log_ratios = np.log(task / rest)
        explained_share = log_ratios.mean(axis=0) ** 2 / (log_ratios**2).mean(axis=0)
    # n pairs have the n − 1 degrees of freedom of n + 1 unpaired epochs.
    return activation_p(explained_share, len(log_ratios) + 1)


def segment_power(segments: Array, sfreq: float, freqs_hz: Array) -> Array:
    """As `welch_power` of a single segment, at just these frequencies.

    Args:
        segments: … × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of frequencies, in Hz.

    Returns:
        … × frequencies: the one-sided density, in the unit squared per Hz.
    """
    length = segments.shape[-1]
    window = np.hanning(length + 1)[:-1]
    waves = window[:, None] * _fourier_waves(length, freqs_hz, sfreq)
    # Taking the mean out of the waves does the same as taking it out of every segment.
    centred_waves = waves - waves.mean(axis=0)
    # The columns alternate real and imaginary parts.
    spectra = segments.reshape(-1, length) @ centred_waves.view(float)
    power = (spectra[:, ::2] ** 2 + spectra[:, 1::2] ** 2).reshape(*segments.shape[:-1], -1)
    return _one_sided_density(power, freqs_hz, sfreq, window)


def _fourier_waves(n_samples: int, freqs_hz: Array, sfreq: float) -> Array:
    """Samples × frequencies: the matrix of a Fourier transform."""
    return np.asarray(np.exp(-2j * np.pi * np.outer(np.arange(n_samples), freqs_hz) / sfreq))


def _one_sided_density(power: Array, freqs_hz: Array, sfreq: float, window: Array) -> Array:
    # 0 Hz and the Nyquist frequency have no mirror image to fold in.
    n_sides = np.where(freqs_hz % (sfreq / 2) == 0, 1, 2)
    return np.asarray(power * n_sides / (sfreq * window @ window))
