"""Whether a rhythm keeps its phase within and between its strong stretches (Shin et al. 2017)."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from rhythmlab.arrays import Array

_FILTER_S, _CUTOFF_FOM = 0.15, 2.0


@dataclass(frozen=True)
class CycleLags:
    above: Array
    """In cycles, from the first peak of each strong stretch to its last."""
    below: Array
    """From the last peak of one to the first peak of the next."""
    freq_hz: float
    """The median instantaneous frequency, whose period is the cycle."""
    above_share: float


def cycle_lags(trials: Array, sfreq: float, band_hz: tuple[float, float]) -> CycleLags:
    """From trials × samples. A stretch is strong where the envelope is over twice its median."""
    taps = signal.firwin(round(_FILTER_S * sfreq) | 1, band_hz, pass_zero=False, fs=sfreq)
    padding = min(3 * len(taps), trials.shape[1] - 1)
    analytic = signal.hilbert(signal.filtfilt(taps, 1, trials, padlen=padding))
    phase, is_strong = (
        np.angle(analytic),
        np.abs(analytic) > _CUTOFF_FOM * np.median(np.abs(analytic)),
    )
    freq_hz = float(np.median(np.diff(np.unwrap(phase))) * sfreq / (2 * np.pi))

    stretch = np.cumsum(is_strong & ~np.pad(is_strong, ((0, 0), (1, 0)))[:, :-1]).reshape(
        phase.shape
    )
    before, after = phase[:, :-1], phase[:, 1:]
    trial, sample = np.nonzero(
        (before < 0) & (after >= 0) & (after - before < np.pi) & is_strong[:, :-1]
    )
    cycles = (
        (sample + (before / (before - after + (before == after)))[trial, sample]) * freq_hz / sfreq
    )
    _, first, counts = np.unique(stretch[trial, sample], return_index=True, return_counts=True)
    last = first + counts - 1
    above, below = cycles[last] - cycles[first], cycles[first[1:]] - cycles[last[:-1]]
    return CycleLags(
        above[counts > 1], below[np.diff(trial[first]) == 0], freq_hz, float(is_strong.mean())
    )


def matched_weights(first: Array, second: Array) -> tuple[Array, Array]:
    """Weights that give two sets of lags one histogram of whole cycles, since rhythm decays.

    They are the mean of all the ways to trim the larger side of each bin at random.
    """
    bins = [np.rint(lags).astype(int) for lags in (first, second)]
    counts = [np.bincount(own, minlength=np.concatenate(bins).max(initial=0) + 1) for own in bins]
    shared = np.minimum(counts[0], counts[1])
    return shared[bins[0]] / counts[0][bins[0]], shared[bins[1]] / counts[1][bins[1]]
