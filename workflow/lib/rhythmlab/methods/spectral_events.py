"""Local maxima of single-trial spectrograms (Shin et al. 2017, eLife 6:e29086)."""

from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.morlet import morlet_power, morlet_power_at

_MAXIMA_PER_BLOCK = 256


@dataclass(frozen=True)
class SpectralEvents:
    """Vectors with an entry per event, in order of trial, time and frequency, and the spectrogram.

    Attributes:
        trial: The event's trial, as an index.
        sample: The sample of its maximum, as an index.
        freq_hz: The frequency of its maximum, in Hz.
        power_fom: Its power, in factors of the median at its frequency over all trials and times.
        duration_s: Its full width at half maximum in time, in seconds.
        fspan_hz: Its full width at half maximum in frequency, in Hz.
        band_fom: Trials × the band's frequencies × samples of power, in factors of the median.
        band_medians: The median power at each of the band's frequencies, in the signal's unit
            squared.
    """

    trial: Array
    sample: Array
    freq_hz: Array
    power_fom: Array
    duration_s: Array
    fspan_hz: Array
    band_fom: Array
    band_medians: Array


def find_spectral_events(
    trials: Array,
    sfreq: float,
    freqs_hz: Array,
    band_hz: tuple[float, float],
    cycles: float = 7.0,
    threshold_fom: float = 6.0,
) -> SpectralEvents:
    """Find the maxima within a band that exceed a threshold.

    Maxima and widths are taken on raw power, as in the authors' code; the median only scales the
    peak.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        freqs_hz: A vector of the spectrogram's frequencies, in Hz, rising in even steps.
        band_hz: The band's low and high edge, in Hz. Both are included.
        cycles: The width of the Morlet wavelet, in cycles.
        threshold_fom: The power to exceed, in factors of the median at each frequency.

    Returns:
        The events, and the band's spectrogram.
    """
    detrended = detrend(trials)
    in_band = np.flatnonzero((freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz <= band_hz[1] + 1e-9))
    # A maximum in the band has to beat the rows just outside it too.
    first = max(in_band[0] - 1, 0)
    stop = min(in_band[-1] + 2, len(freqs_hz))
    power = morlet_power(detrended, sfreq, freqs_hz[first:stop], cycles)
    band_rows = slice(in_band[0] - first, in_band[-1] + 1 - first)
    medians = np.full(stop - first, np.inf)
    medians[band_rows] = [_median(power[:, row]) for row in in_band - first]

    thresholds = np.full(stop - first, np.inf)
    thresholds[band_rows] = threshold_fom * medians[band_rows]
    trial, row, sample = local_maxima(power, thresholds[:, None])
    order = np.lexsort((row, sample, trial))
    trial, row, sample = trial[order], row[order], sample[order]
    power_fom = power[trial, row, sample] / medians[row]

    duration_samples = np.empty(len(trial))
    span_rows = np.empty(len(trial))
    for start in range(0, len(trial), _MAXIMA_PER_BLOCK):
        block = slice(start, start + _MAXIMA_PER_BLOCK)
        duration_samples[block] = half_maximum_width(power[trial[block], row[block]], sample[block])
        # An event may span more than the band, so its spectrum is taken at all frequencies.
        near = slice(trial[block][0], trial[block][-1] + 1)
        spectra = morlet_power_at(
            detrended[near], sfreq, freqs_hz, cycles, trial[block] - near.start, sample[block]
        )
        span_rows[block] = half_maximum_width(spectra, row[block] + first)

    band_fom = power[:, band_rows]
    band_fom /= medians[band_rows, None]
    step_hz = freqs_hz[1] - freqs_hz[0]
    return SpectralEvents(
        trial=trial,
        sample=sample,
        freq_hz=freqs_hz[row + first],
        power_fom=power_fom,
        duration_s=duration_samples / sfreq,
        fspan_hz=span_rows * step_hz,
        band_fom=band_fom,
        band_medians=medians[band_rows],
    )


def _median(values: Array) -> float:
    """With one partition, where NumPy makes up to three."""
    flat = values.flatten()
    middle = values.size // 2
    flat.partition(middle)
    return float(flat[middle] if values.size % 2 else (flat[:middle].max() + flat[middle]) / 2)


def detrend(trials: Array) -> Array:
    """Remove each row's least-squares line. Importing scipy.signal for it costs half a second.

    Args:
        trials: Trials × samples, in any unit.

    Returns:
        The same shape and unit.
    """
    ramp = np.linspace(-1, 1, trials.shape[1])
    slope = (trials * ramp).sum(axis=1, keepdims=True) / (ramp**2).sum()
    return np.asarray(trials - trials.mean(axis=1, keepdims=True) - slope * ramp)


def local_maxima(power: Array, threshold: Array | float = 0) -> tuple[Array, Array, Array]:
    """Find the points that none of their eight neighbours in time and frequency exceeds.

    Args:
        power: Trials × frequencies × samples, in any unit.
        threshold: What a maximum must exceed, in the same unit. It broadcasts to `power`.

    Returns:
        Three vectors of indices, with an entry per maximum: its trial, frequency and sample.
    """
    trial, row, sample = np.unravel_index(_maxima_in_time(power, threshold), power.shape)
    height = power[trial, row, sample]
    is_peak = np.ones(len(height), dtype=bool)
    for other_row in (np.maximum(row - 1, 0), np.minimum(row + 1, power.shape[1] - 1)):
        for shift in (-1, 0, 1):
            other_sample = np.clip(sample + shift, 0, power.shape[2] - 1)
            is_peak &= height >= power[trial, other_row, other_sample]
    return trial[is_peak], row[is_peak], sample[is_peak]


def _maxima_in_time(power: Array, threshold: Array | float) -> Array:
    """Flat indices of the maxima along the last axis. A row's end has no neighbour to beat."""
    flat = power.reshape(-1)
    n_samples = power.shape[2]
    candidates = np.flatnonzero(power > threshold)
    # With so many, it is quicker to compare every sample than to look these up.
    if len(candidates) > flat.size / 8:
        rising = flat[1:] > flat[:-1]
        beats_previous = np.r_[True, rising]
        beats_previous[::n_samples] = True
        beats_next = np.r_[~rising, True]
        beats_next[n_samples - 1 :: n_samples] = True
        return np.flatnonzero(beats_previous & beats_next & (power > threshold).reshape(-1))
    heights = flat[candidates]
    sample = candidates % n_samples
    beats_previous = (heights > flat[candidates - 1]) | (sample == 0)
    beats_next = (heights >= flat[(candidates + 1) % flat.size]) | (sample == n_samples - 1)
    return np.asarray(candidates[beats_previous & beats_next])


def half_maximum_width(curves: Array, peak: Array) -> Array:
    """The full width at half maximum of one peak in each curve.

    A side cut by an edge mirrors the other. Cut on both sides, the width is twice the axis.

    Args:
        curves: Curves × points along time or frequency, in any unit.
        peak: A vector of each curve's peak, as an index.

    Returns:
        For each curve, the number of points around its peak at or above half its height.
    """
    n_points = curves.shape[1]
    is_low = curves < curves[np.arange(len(peak)), peak, None] / 2
    is_after = np.arange(n_points) > peak[:, None]
    low_after = is_low & is_after
    low_before = is_low & ~is_after
    has_right = low_after.any(axis=1)
    has_left = low_before.any(axis=1)
    first_low_after = low_after.argmax(axis=1)
    last_low_before = n_points - 1 - low_before[:, ::-1].argmax(axis=1)
    right = first_low_after - peak - 1
    left = peak - last_low_before - 1
    width = np.where(has_left, left, right) + 1 + np.where(has_right, right, left)
    return np.asarray(np.where(has_left | has_right, width, 2 * n_points))
