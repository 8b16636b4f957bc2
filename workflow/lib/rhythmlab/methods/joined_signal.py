"""Stretches of one signal, transformed once, from which any band can be taken at a rate that suits
it."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import common_spans, in_spans, overlap_with, union

Response: TypeAlias = Callable[[Array], Array]
"""A gain, real or complex, at each frequency in Hz."""


class JoinedSignal:
    """Its own clock runs through the stretches end to end."""

    def __init__(
        self,
        signal: Array,
        sfreq: float,
        runs: Array,
        spans: Array,
        margin_s: float,
        amplifier: Response | None = None,
    ) -> None:
        """`runs` are usable and `spans` are wanted, both as (start, stop) in samples.

        Filters may see `margin_s` past a span, but never past a run. The signal is divided by the
        response of any `amplifier`.
        """
        margin = round(margin_s * sfreq) + 1
        self.sfreq = sfreq
        self._pieces = common_spans(runs, union(spans + np.array([-margin, margin])))
        lengths = np.diff(self._pieces).ravel()
        self._edges = np.column_stack([lengths.cumsum() - lengths, lengths.cumsum()])
        wanted = common_spans(spans, self._pieces)
        self._spans = overlap_with(self._pieces, 0 * wanted, wanted)
        self.samples = np.zeros(fft.next_fast_len(max(lengths.sum(), 2), real=True), np.float32)
        self.length_s = len(self.samples) / sfreq
        for (start, stop), (first, last) in zip(self._pieces, self._edges, strict=True):
            # Each piece starts and ends at 0, so that no step rings through the others.
            own = signal[start:stop]
            self.samples[first:last] = own - np.linspace(own[0], own[-1], len(own))
        self._spectrum = fft.rfft(self.samples / (np.abs(self.samples).max() or 1))
        if amplifier:
            self._spectrum /= amplifier(np.arange(len(self._spectrum)) / self.length_s)

    def place(self, times_s: Array) -> Array:
        """Times in the whole signal on this clock, less those that lie in no stretch."""
        positions = times_s[in_spans(self._pieces, times_s * self.sfreq)] * self.sfreq
        return overlap_with(self._pieces, 0 * positions, positions) / self.sfreq

    def spans_s(self, reach_s: float) -> Array:
        """The parts of the spans at which a filter with this reach sees unbroken signal."""
        inner = self._edges + np.array([1, -1]) * reach_s * self.sfreq
        return common_spans(self._spans, inner[inner[:, 1] > inner[:, 0]]) / self.sfreq

    def count_at(self, rate_hz: float) -> int:
        """A number of samples that gives at least this rate, and is quick to transform."""
        return int(fft.next_fast_len(int(rate_hz * self.length_s) + 2, real=True))

    def spans_at(self, count: int, reach_s: float) -> Array:
        """`spans_s`, in those samples."""
        spans = np.ceil(self.spans_s(reach_s) * count / self.length_s).astype(int)
        return np.asarray(spans[spans[:, 1] > spans[:, 0]])

    def band(
        self, edges_hz: tuple[float, float], response: Response, count: int, less_hz: float = 0
    ) -> Array:
        """The analytic signal, in an arbitrary unit, with its frequencies lowered by `less_hz`."""
        first, last = (int(np.ceil(edge_hz * self.length_s)) for edge_hz in edges_hz)
        bins = np.arange(max(first, 1), min(last, len(self._spectrum)))[:count]
        chosen = np.zeros(count, np.complex64)
        gains = response(bins / self.length_s).astype(np.float32)
        chosen[(bins - round(less_hz * self.length_s)) % count] = self._spectrum[bins] * gains
        return np.asarray(fft.ifft(chosen, overwrite_x=True))


def samples_of(spans: Array) -> Array:
    """Every index in these spans, in order."""
    lengths = np.diff(spans).ravel()
    return np.asarray(np.arange(lengths.sum()) + np.repeat(spans[:, 1] - lengths.cumsum(), lengths))
