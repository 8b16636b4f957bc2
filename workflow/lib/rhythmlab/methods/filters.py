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
    """Applied forwards and backwards."""
    sections = _sections(sfreq, tuple(np.ravel(edges_hz)), kind, order)
    padding = min(data.shape[-1] - 1, round(3 * sfreq / np.min(edges_hz)))
    return np.asarray(signal.sosfiltfilt(sections, data, padlen=padding))


@lru_cache(32)
def _sections(sfreq: float, edges_hz: tuple[float, ...], kind: str, order: int) -> Array:
    return np.asarray(signal.butter(order, np.squeeze(edges_hz), kind, fs=sfreq, output="sos"))


@dataclass(frozen=True)
class Decimator:
    """A symmetric low-pass filter that keeps every `factor`-th sample."""

    taps: Array
    factor: int

    @property
    def reach(self) -> int:
        """How far the filter sees either way, in samples; a multiple of `factor`."""
        return len(self.taps) // 2

    def __call__(self, data: Array) -> Array:
        """Output k is centred on input `reach + k · factor`, and uses real samples only."""
        skipped = 2 * self.reach // self.factor
        count = -(-(data.shape[-1] - 2 * self.reach) // self.factor)
        filtered = signal.upfirdn(self.taps, data, down=self.factor)
        return np.asarray(filtered[..., skipped : skipped + count])


def decimator(sfreq: float, lowpass_hz: float | None) -> Decimator:
    """Flat up to `lowpass_hz`, with a new rate of at least 2.5 times that."""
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
