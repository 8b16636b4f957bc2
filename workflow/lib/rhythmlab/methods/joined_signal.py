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
    """The wanted stretches of one signal. Its own clock runs through them end to end.

    Args:
        signal: A vector of samples, in any unit.
        sfreq: The sampling rate, in Hz.
        runs: The usable stretches × (start, stop), in samples, ordered and separate.
        spans: The wanted stretches, in the same form.
        margin_s: How far filters may see past a span, in seconds. They never see past a run.
        amplifier: The amplifier's response, which `band` is corrected for.

    Attributes:
        sfreq: The sampling rate, in Hz.
        samples: A vector of the stretches end to end, in the signal's unit, padded with zeros. Each
            has lost the straight line between its ends.
        length_s: The length of `samples`, in seconds.
    """

    def __init__(
        self,
        signal: Array,
        sfreq: float,
        runs: Array,
        spans: Array,
        margin_s: float,
        amplifier: Response | None = None,
    ) -> None:
        self.sfreq = sfreq
        margin = round(margin_s * sfreq) + 1
        # `_pieces` index the whole signal; `_edges` and `_spans` index the joined one.
        self._pieces = common_spans(runs, union(spans + np.array([-margin, margin])))
        lengths = np.diff(self._pieces).ravel()
        self._edges = np.column_stack([lengths.cumsum() - lengths, lengths.cumsum()])
        self._spans = self._on_clock(common_spans(spans, self._pieces))

        self.samples = np.zeros(fft.next_fast_len(max(lengths.sum(), 2), real=True), np.float32)
        self.length_s = len(self.samples) / sfreq
        for (start, stop), (first, last) in zip(self._pieces, self._edges, strict=True):
            # Each piece starts and ends at 0, so that no step rings through the others.
            piece = signal[start:stop]
            self.samples[first:last] = piece - np.linspace(piece[0], piece[-1], len(piece))

        self._spectrum = fft.rfft(self.samples / (np.abs(self.samples).max() or 1))
        if amplifier:
            self._spectrum /= amplifier(np.arange(len(self._spectrum)) / self.length_s)

    def _on_clock(self, positions: Array) -> Array:
        """From samples of the whole signal to samples of the joined one."""
        return overlap_with(self._pieces, np.zeros_like(positions), positions)

    def place(self, times_s: Array) -> Array:
        """Bring times onto this signal's clock.

        Args:
            times_s: A vector of times, in seconds from the whole signal's first sample.

        Returns:
            Those that lie in a stretch, in seconds on this clock.
        """
        is_inside = in_spans(self._pieces, times_s * self.sfreq)
        return self._on_clock(times_s[is_inside] * self.sfreq) / self.sfreq

    def times_in_whole_s(self, times_s: Array) -> Array:
        """The inverse of `place`.

        Args:
            times_s: A vector of times within the stretches, in seconds on this clock.

        Returns:
            The same times, in seconds from the whole signal's first sample.
        """
        stretch = np.searchsorted(self._edges[1:, 0], times_s * self.sfreq, "right")
        return np.asarray(times_s + (self._pieces - self._edges)[stretch, 0] / self.sfreq)

    def spans_s(self, reach_s: float) -> Array:
        """The parts of the spans at which a filter sees unbroken signal.

        Args:
            reach_s: How far the filter sees either way, in seconds.

        Returns:
            Spans × (start, stop), in seconds on this clock.
        """
        inner = self._edges + np.array([1, -1]) * reach_s * self.sfreq
        return common_spans(self._spans, inner[inner[:, 1] > inner[:, 0]]) / self.sfreq

    def count_at(self, rate_hz: float) -> int:
        """A number of samples for `band` that is quick to transform.

        Args:
            rate_hz: The lowest sampling rate that will do, in Hz.

        Returns:
            The number of samples over `length_s`.
        """
        return int(fft.next_fast_len(int(rate_hz * self.length_s) + 2, real=True))

    def spans_at(self, count: int, reach_s: float) -> Array:
        """`spans_s`, at another sampling rate.

        Args:
            count: The number of samples over `length_s`.
            reach_s: How far the filter sees either way, in seconds.

        Returns:
            Spans × (start, stop), as indices into those samples.
        """
        spans = np.ceil(self.spans_s(reach_s) * count / self.length_s).astype(int)
        return np.asarray(spans[spans[:, 1] > spans[:, 0]])

    def band(
        self, edges_hz: tuple[float, float], response: Response, count: int, less_hz: float = 0
    ) -> Array:
        """The analytic signal of a band.

        Args:
            edges_hz: The low and high frequency, in Hz, outside which nothing passes.
            response: From frequencies in Hz to the filter's real gain at each.
            count: The number of samples to return, spread over `length_s`.
            less_hz: How far all frequencies are lowered, in Hz. That leaves the envelope as it is.

        Returns:
            A vector of `count` complex samples, in an arbitrary unit.
        """
        first, stop = (int(np.ceil(edge_hz * self.length_s)) for edge_hz in edges_hz)
        bins = np.arange(max(first, 1), min(stop, len(self._spectrum)))[:count]
        gains = response(bins / self.length_s).astype(np.float32)
        lowered_bins = (bins - round(less_hz * self.length_s)) % count
        spectrum = np.zeros(count, np.complex64)
        spectrum[lowered_bins] = self._spectrum[bins] * gains
        return np.asarray(fft.ifft(spectrum, overwrite_x=True))


def samples_of(spans: Array) -> Array:
    """Every index in these spans.

    Args:
        spans: Spans × (start, stop), in whole samples.

    Returns:
        A vector of the indices, span after span.
    """
    lengths = np.diff(spans).ravel()
    return np.asarray(np.arange(lengths.sum()) + np.repeat(spans[:, 1] - lengths.cumsum(), lengths))
