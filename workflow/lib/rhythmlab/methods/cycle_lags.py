"""Whether a rhythm keeps its phase within and between its strong stretches (Shin et al. 2017)."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from rhythmlab.arrays import Array

_FILTER_S = 0.15
_CUTOFF_FOM = 2.0


@dataclass(frozen=True)
class CycleLags:
    """The lags between a rhythm's peaks. They are whole cycles if it keeps its phase.

    Attributes:
        above: A vector of lags, in cycles, from the first peak of a strong stretch to its last.
        below: A vector of lags, in cycles, from the last peak of one strong stretch to the first
            peak of the next in the same trial.
        freq_hz: The median instantaneous frequency, in Hz. Its period is the cycle.
        above_share: The share of the samples that are strong, from 0 to 1.
    """

    above: Array
    below: Array
    freq_hz: float
    above_share: float


def cycle_lags(trials: Array, sfreq: float, band_hz: tuple[float, float]) -> CycleLags:
    """The lags within and between the stretches in which the envelope is over twice its median.

    Args:
        trials: Trials × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        band_hz: The rhythm's low and high edge, in Hz.

    Returns:
        The lags of all trials together, in cycles.
    """
    n_taps = round(_FILTER_S * sfreq) | 1  # odd
    taps = signal.firwin(n_taps, band_hz, pass_zero=False, fs=sfreq)
    padding = min(3 * n_taps, trials.shape[1] - 1)
    analytic = signal.hilbert(signal.filtfilt(taps, 1, trials, padlen=padding))
    phase = np.angle(analytic)
    envelope = np.abs(analytic)
    freq_hz = float(np.median(np.diff(np.unwrap(phase))) * sfreq / (2 * np.pi))

    is_strong = envelope > _CUTOFF_FOM * np.median(envelope)
    was_strong = np.pad(is_strong, ((0, 0), (1, 0)))[:, :-1]
    stretch_number = np.cumsum(is_strong & ~was_strong).reshape(phase.shape)

    # A peak is where the phase rises through 0, which is interpolated between two samples.
    before, after = phase[:, :-1], phase[:, 1:]
    is_peak = (before < 0) & (after >= 0) & (after - before < np.pi)
    trial, sample = np.nonzero(is_peak & is_strong[:, :-1])
    fraction = before[trial, sample] / (before[trial, sample] - after[trial, sample])
    peak_cycles = (sample + fraction) * freq_hz / sfreq

    stretch_of_peak = stretch_number[trial, sample]
    _, first, n_peaks = np.unique(stretch_of_peak, return_index=True, return_counts=True)
    last = first + n_peaks - 1
    within = peak_cycles[last] - peak_cycles[first]
    between = peak_cycles[first[1:]] - peak_cycles[last[:-1]]
    is_same_trial = np.diff(trial[first]) == 0
    return CycleLags(within[n_peaks > 1], between[is_same_trial], freq_hz, float(is_strong.mean()))


def matched_weights(first: Array, second: Array) -> tuple[Array, Array]:
    """Weights that give two sets of lags one histogram of whole cycles, since rhythm decays.

    They are the mean of all the ways to trim the larger side of each bin at random.

    Args:
        first: A vector of lags, in cycles.
        second: Another, of any length.

    Returns:
        A weight from 0 to 1 for each lag of `first`, and likewise for `second`.
    """
    first_bins = np.rint(first).astype(int)
    second_bins = np.rint(second).astype(int)
    n_bins = np.concatenate([first_bins, second_bins]).max(initial=0) + 1
    first_counts = np.bincount(first_bins, minlength=n_bins)
    second_counts = np.bincount(second_bins, minlength=n_bins)
    shared = np.minimum(first_counts, second_counts)
    return (
        shared[first_bins] / first_counts[first_bins],
        shared[second_bins] / second_counts[second_bins],
    )
