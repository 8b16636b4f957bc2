"""The signed share of the variance in power that a task explains (Miller et al. 2010)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.special import betainc

from rhythmlab.arrays import Array


def welch_power(
    epochs: Array, sfreq: float, segment_s: float, overlap_s: float, top_hz: int
) -> Array:
    """The one-sided density at 0, 1, … `top_hz` Hz, along the last axis, from Hann segments."""
    length = round(segment_s * sfreq)
    segments = sliding_window_view(epochs, length, axis=-1)[
        ..., :: length - round(overlap_s * sfreq), :
    ]
    window = np.hanning(length + 1)[:-1]
    tapered = (segments - segments.mean(axis=-1, keepdims=True)) * window
    if sfreq == round(sfreq) and length <= sfreq:
        spectra = fft.rfft(tapered, round(sfreq))[..., : top_hz + 1]
    else:  # no FFT has bins on whole hertz
        spectra = tapered @ np.exp(
            -2j * np.pi * np.outer(np.arange(length), np.arange(top_hz + 1)) / sfreq
        )
    sides = np.where(np.arange(top_hz + 1) % (sfreq / 2) == 0, 1, 2)
    return np.asarray(
        (spectra.real**2 + spectra.imag**2).mean(axis=-2) * sides / (sfreq * window @ window)
    )


def relative_power(power: Array) -> Array:
    """Over its mean across epochs, the first axis, so that low frequencies do not dominate."""
    mean = power.mean(axis=0, dtype=float)
    return np.asarray(np.divide(power, np.where(mean > 0, mean, np.nan), out=np.empty_like(power)))


def band_mean(power: Array, band_hz: tuple[float, float]) -> Array:
    """Over the whole hertz of the band, edges included, from a last axis of 0, 1, … Hz."""
    in_band = power[..., int(np.ceil(band_hz[0])) : int(band_hz[1]) + 1]
    return np.asarray(in_band.mean(axis=-1, dtype=float))


def activation_map(task: Array, rest: Array) -> tuple[Array, Array, Array]:
    """From epochs × electrodes: the activation, its p, and that p with Bonferroni's correction."""
    values = activation(task, rest)
    p = activation_p(values, len(task) + len(rest))
    return values, p, np.minimum(p * len(p), 1)


def activation(task: Array, rest: Array) -> Array:
    """Epochs are the first axis. It is NaN where the power never varies."""
    change = task.mean(axis=0) - rest.mean(axis=0)
    variance = np.concatenate([task, rest]).var(axis=0)
    balance = len(task) * len(rest) / (len(task) + len(rest)) ** 2
    return np.asarray(change * np.abs(change) / np.where(variance > 0, variance, np.nan) * balance)


def activation_p(values: Array, n_epochs: int) -> Array:
    """That of a two-sided t-test, with `n_epochs` over both sets."""
    return np.asarray(betainc((n_epochs - 2) / 2, 0.5, np.clip(1 - np.abs(values), 0, 1)))


def paired_p(task: Array, rest: Array) -> Array:
    """A two-sided t-test of log power, in which each epoch of the task has its own of rest."""
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(task / rest)
        share = logs.mean(axis=0) ** 2 / (logs**2).mean(axis=0)
    return activation_p(share, len(logs) + 1)


def segment_power(segments: Array, sfreq: float, freqs_hz: Array) -> Array:
    """As `welch_power` of one segment along the last axis, at just these frequencies."""
    length = segments.shape[-1]
    window = np.hanning(length + 1)[:-1]
    waves = window[:, None] * np.exp(-2j * np.pi * np.outer(np.arange(length), freqs_hz) / sfreq)
    parts = segments.reshape(-1, length) @ (waves - waves.mean(axis=0)).view(float)
    power = (parts[:, ::2] ** 2 + parts[:, 1::2] ** 2).reshape(*segments.shape[:-1], -1)
    return np.asarray(
        power * np.where(freqs_hz % (sfreq / 2) == 0, 1, 2) / (sfreq * window @ window)
    )
