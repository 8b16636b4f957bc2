"""Local maxima of single-trial spectrograms (Shin et al. 2017, eLife 6:e29086)."""

from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.morlet import morlet_power, morlet_power_at

_MAXIMA_PER_BLOCK = 256


@dataclass(frozen=True)
class SpectralEvents:
    """An entry per event, in order of trial, time and frequency."""

    trial: Array
    sample: Array
    freq_hz: Array
    power_fom: Array
    """In factors of the median at the event's frequency, over all trials and times."""
    duration_s: Array
    fspan_hz: Array
    band_fom: Array
    """The spectrogram within the band: trials × frequencies × samples."""
    band_medians: Array
    """By frequency of the band, the power that is 1 in those factors."""


def find_spectral_events(
    trials: Array,
    sfreq: float,
    freqs_hz: Array,
    band_hz: tuple[float, float],
    cycles: float = 7.0,
    threshold_fom: float = 6.0,
) -> SpectralEvents:
    """The maxima within `band_hz` (inclusive) that exceed the threshold.

    `trials` is trials × samples and `freqs_hz` is evenly spaced. Maxima and widths are taken on
    raw power, as in the authors' code; the median only scales the peak.
    """
    detrended = detrend(trials)
    in_band = np.flatnonzero((freqs_hz >= band_hz[0] - 1e-9) & (freqs_hz <= band_hz[1] + 1e-9))
    # A maximum in the band has to beat the rows just outside it too.
    first, stop = max(in_band[0] - 1, 0), min(in_band[-1] + 2, len(freqs_hz))
    power = morlet_power(detrended, sfreq, freqs_hz[first:stop], cycles)
    band_rows = slice(in_band[0] - first, in_band[-1] + 1 - first)
    medians = np.full(stop - first, np.inf)
    medians[band_rows] = [_median(power[:, row]) for row in in_band - first]

    floors = np.full(stop - first, np.inf)
    floors[band_rows] = threshold_fom * medians[band_rows]
    trial, row, sample = local_maxima(power, floors[:, None])
    order = np.lexsort((row, sample, trial))
    trial, row, sample = trial[order], row[order], sample[order]
    power_fom = power[trial, row, sample] / medians[row]

    duration, span = np.empty((2, len(trial)))
    for start in range(0, len(trial), _MAXIMA_PER_BLOCK):
        block = slice(start, start + _MAXIMA_PER_BLOCK)
        duration[block] = half_maximum_width(power[trial[block], row[block]], sample[block])
        near = slice(trial[block][0], trial[block][-1] + 1)
        spectra = morlet_power_at(
            detrended[near], sfreq, freqs_hz, cycles, trial[block] - near.start, sample[block]
        )
        span[block] = half_maximum_width(spectra, row[block] + first)

    band_fom = power[:, band_rows]
    band_fom /= medians[band_rows, None]
    step_hz = freqs_hz[1] - freqs_hz[0]
    return SpectralEvents(
        trial,
        sample,
        freqs_hz[row + first],
        power_fom,
        duration / sfreq,
        span * step_hz,
        band_fom,
        medians[band_rows],
    )


def _median(values: Array) -> float:
    """With one partition, where NumPy makes up to three."""
    flat, middle = values.flatten(), values.size // 2
    flat.partition(middle)
    return float(flat[middle] if values.size % 2 else (flat[:middle].max() + flat[middle]) / 2)


def detrend(trials: Array) -> Array:
    """Remove each row's least-squares line. Importing scipy.signal for it costs half a second."""
    ramp = np.linspace(-1, 1, trials.shape[1])
    slope = (trials * ramp).sum(axis=1, keepdims=True) / (ramp**2).sum()
    return np.asarray(trials - trials.mean(axis=1, keepdims=True) - slope * ramp)


def local_maxima(power: Array, floor: Array | float = 0) -> tuple[Array, Array, Array]:
    """Indices into trials × frequencies × samples of the 3 × 3 maxima that exceed `floor`."""
    flat, n = power.reshape(-1), power.shape[2]
    at = np.flatnonzero(power > floor)
    if len(at) > flat.size / 8:  # then it is quicker to compare every sample than to look these up
        rising = flat[1:] > flat[:-1]
        before, after = np.r_[True, rising], np.r_[~rising, True]
        before[::n] = after[n - 1 :: n] = True
        at = np.flatnonzero(before & after & (power > floor).reshape(-1))
    else:
        heights, place = flat[at], at % n
        at = at[
            ((heights > flat[at - 1]) | (place == 0))
            & ((heights >= flat[(at + 1) % flat.size]) | (place == n - 1))
        ]
    trial, row, sample = np.unravel_index(at, power.shape)
    height = power[trial, row, sample]
    is_peak = np.ones(len(height), dtype=bool)
    for other_row in (np.maximum(row - 1, 0), np.minimum(row + 1, power.shape[1] - 1)):
        for shift in (-1, 0, 1):
            other_sample = np.clip(sample + shift, 0, power.shape[2] - 1)
            is_peak &= height >= power[trial, other_row, other_sample]
    return trial[is_peak], row[is_peak], sample[is_peak]


def half_maximum_width(curves: Array, peak: Array) -> Array:
    """For each row, the count of samples around `peak` at or above half its height.

    A side cut by an edge mirrors the other. Cut on both sides, the width is twice the axis.
    """
    n = curves.shape[1]
    below = curves < curves[np.arange(len(peak)), peak, None] / 2
    after = np.arange(n) > peak[:, None]
    below_right, below_left = below & after, (below & ~after)[:, ::-1]
    has_right, has_left = below_right.any(axis=1), below_left.any(axis=1)
    right = below_right.argmax(axis=1) - peak - 1
    left = peak - (n - 1 - below_left.argmax(axis=1)) - 1
    width = np.where(has_left, left, right) + 1 + np.where(has_right, right, left)
    return np.asarray(np.where(has_left | has_right, width, 2 * n))
