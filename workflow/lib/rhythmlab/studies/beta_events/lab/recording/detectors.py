"""The two ways to find bursts. Each takes rows × samples, and gives rows × levels × samples."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rhythmlab.arrays import Array
from rhythmlab.methods.envelope import analytic_band
from rhythmlab.methods.morlet import morlet_power, morlet_power_at, wavelet_reach_s
from rhythmlab.methods.spectral_events import half_maximum_width, local_maxima
from rhythmlab.studies.beta_events.lab.params import Detection

_LONGEST_HALF_S = 2.0
"""In a continuous signal, an event's width is followed this far either way."""


class Peaks(NamedTuple):
    row: Array
    level: Array
    """Among those that are judged."""
    sample: Array


class SpectrogramMaxima:
    is_envelope = False

    def __init__(self, settings: Detection, sfreq: float) -> None:
        self._sfreq = sfreq
        self._cycles = settings.cycles
        self._all_hz = np.array(settings.frequencies())
        in_band = np.flatnonzero(np.isin(self._all_hz, settings.band_frequencies()))
        # A maximum in the band has to beat the rows just outside it too.
        self._first = max(in_band[0] - 1, 0)
        self._freqs_hz = self._all_hz[self._first : in_band[-1] + 2]
        self.judged = slice(in_band[0] - self._first, in_band[-1] + 1 - self._first)
        """The levels that have a threshold."""
        self.edge_s = wavelet_reach_s(self._all_hz[in_band[0]], self._cycles)
        """Power this near to a gap depends on what is not there."""
        of_lowest_s = min(wavelet_reach_s(self._all_hz[0], self._cycles), 10)
        self.pad_s = max(of_lowest_s, _LONGEST_HALF_S + 2 * self.edge_s)

    def power(self, data: Array) -> Array:
        return morlet_power(data, self._sfreq, self._freqs_hz, self._cycles)

    def peaks(self, power: Array, thresholds: Array, is_above: Array) -> Peaks:
        of_all_levels = np.full(power.shape[1], np.inf, power.dtype)
        of_all_levels[self.judged] = thresholds
        row, level, sample = local_maxima(power, of_all_levels[:, None])
        counts = is_above[row, sample]
        return Peaks(row[counts], level[counts] - self.judged.start, sample[counts])

    def shapes(
        self, data: Array, power: Array, peaks: Peaks, *, is_padded: bool
    ) -> dict[str, Array]:
        row, judged_level, sample = peaks
        level = judged_level + self.judged.start
        if is_padded:
            reach = round(_LONGEST_HALF_S * self._sfreq)
            curves = sliding_window_view(power, 2 * reach + 1, axis=2)[row, level, sample - reach]
            widths = half_maximum_width(curves, np.full(len(row), reach)).clip(max=2 * reach)
        else:
            widths = half_maximum_width(power[row, level], sample)
        spectra = morlet_power_at(data, self._sfreq, self._all_hz, self._cycles, row, sample)
        step_hz = self._all_hz[1] - self._all_hz[0]
        return {
            "freq_hz": self._freqs_hz[level],
            "duration_s": widths / self._sfreq,
            "fspan_hz": half_maximum_width(spectra, level + self._first) * step_hz,
        }


class EnvelopePeaks:
    is_envelope = True
    judged = slice(0, 1)

    def __init__(self, settings: Detection, sfreq: float) -> None:
        self._sfreq = sfreq
        self._band_hz = settings.band
        self.edge_s = 3 / min(settings.band[1] - settings.band[0], settings.band[0])
        self.pad_s = 5 * self.edge_s

    def power(self, data: Array) -> Array:
        return np.asarray(np.abs(analytic_band(data, self._sfreq, self._band_hz))[:, None] ** 2)

    def peaks(self, power: Array, thresholds: Array, is_above: Array) -> Peaks:
        """The highest sample of each run above the threshold."""
        row, sample = np.nonzero(is_above)
        run = np.cumsum(np.diff(row * (is_above.shape[1] + 1) + sample, prepend=-2) > 1)
        order = np.lexsort((-power[row, 0, sample], run))
        best = order[np.diff(run[order], prepend=0) > 0]
        return Peaks(row[best], np.zeros(len(best), int), sample[best])

    def shapes(
        self, data: Array, power: Array, peaks: Peaks, *, is_padded: bool
    ) -> dict[str, Array]:
        """The frequency at the peak. A burst's duration is that of its whole run."""
        row = peaks.row
        sample = peaks.sample.clip(1, data.shape[1] - 2)
        analytic = analytic_band(data, self._sfreq, self._band_hz)
        turn_rad = np.angle(analytic[row, sample + 1] * analytic[row, sample].conj())
        unknown = np.full(len(row), np.nan)
        return {
            "freq_hz": turn_rad.astype(float) * self._sfreq / (2 * np.pi),
            "duration_s": unknown,
            "fspan_hz": unknown,
        }


Detector: TypeAlias = SpectrogramMaxima | EnvelopePeaks


def detector_for(settings: Detection, sfreq: float) -> Detector:
    if settings.detector == "envelope":
        return EnvelopePeaks(settings, sfreq)
    return SpectrogramMaxima(settings, sfreq)
