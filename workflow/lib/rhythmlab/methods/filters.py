"""Filters with no phase shift, along the last axis."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
from scipy import signal

from rhythmlab.arrays import Array

_STOPBAND_DB = 80


def butterworth(
    data: Array,
    sfreq: float,
    edges_hz: float | tuple[float, float],
    kind: Literal["highpass", "lowpass", "bandpass", "bandstop"],
    order: int,
) -> Array:
    """A Butterworth filter, applied forwards and backwards.

    Args:
        data: … × samples, in any unit.
        sfreq: The sampling rate, in Hz.
        edges_hz: The cutoff, or a band's low and high edge, in Hz.
        kind: What is passed or stopped.
        order: The order for one pass, as `scipy.signal.butter` takes it.

    Returns:
        The filtered data, in the same shape and unit.
    """
    sections = _sections(sfreq, tuple(np.ravel(edges_hz)), kind, order)
    padding = min(data.shape[-1] - 1, round(3 * sfreq / np.min(edges_hz)))
    return np.asarray(signal.sosfiltfilt(sections, data, padlen=padding))


@lru_cache(32)
def _sections(sfreq: float, edges_hz: tuple[float, ...], kind: str, order: int) -> Array:
    return np.asarray(signal.butter(order, np.squeeze(edges_hz), kind, fs=sfreq, output="sos"))


@dataclass(frozen=True)
class Decimator:
    """A symmetric low-pass filter that also lowers the sampling rate.

    Attributes:
        taps: A vector of an odd number of weights, at the input's rate.
        factor: One sample in this many is kept.
    """

    taps: Array
    factor: int

    @property
    def reach(self) -> int:
        """How far the filter sees either way, in input samples; a multiple of `factor`."""
        return len(self.taps) // 2

    def __call__(self, data: Array) -> Array:
        """Filter and decimate, with no padding.

        Args:
            data: … × samples, in any unit.

        Returns:
            … × fewer samples, in the same unit. Output k is centred on input `reach + k · factor`.
        """
        skipped = 2 * self.reach // self.factor
        count = math.ceil((data.shape[-1] - 2 * self.reach) / self.factor)
        filtered = signal.upfirdn(self.taps, data, down=self.factor)
        return np.asarray(filtered[..., skipped : skipped + count])


def decimator(sfreq: float, lowpass_hz: float | None) -> Decimator:
    """Design a `Decimator`.

    Args:
        sfreq: The input's sampling rate, in Hz.
        lowpass_hz: The frequency up to which the gain is flat, in Hz. None changes nothing.

    Returns:
        A filter that lowers the rate as far as it can while keeping 2.5 times `lowpass_hz`.
    """
    if lowpass_hz is None:
        return Decimator(np.ones(1), 1)
    factor = max(1, int(sfreq / (2.5 * lowpass_hz)))
    # Whatever could fold back into the passband lies above the stop edge.
    width_hz = min(0.5 * lowpass_hz, sfreq / 2 - lowpass_hz)
    n_taps, beta = signal.kaiserord(_STOPBAND_DB, width_hz / (sfreq / 2))
    reach = factor * math.ceil(n_taps / 2 / factor)
    taps = signal.firwin(
        2 * reach + 1, lowpass_hz + width_hz / 2, window=("kaiser", beta), fs=sfreq
    )
    return Decimator(taps, factor)
