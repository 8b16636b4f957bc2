"""Mains hum and its harmonics, told from the recording's mean spectrum."""

from collections.abc import Sequence

import numpy as np
from scipy import fft
from scipy.ndimage import maximum_filter1d, median_filter
from scipy.special import gammainccinv

from rhythmlab.arrays import Array

_MAINS_HZ = (50, 60)
_DRIFT_HZ = 0.75
_SEGMENT_S = 2.0
_TOP_HZ = 2500.0
_BACKGROUND_HZ = 6.0
_LEAST_EXCESS = 3.0
_FALSE_LINES = 1e-7
_FLANK_BINS = 3
_LINE_EXCESS = 5.0
_SHOULDER_EXCESS = 30.0
_FEWEST_SEGMENTS = 20
_LOWEST_LINE_HZ = 14.0
"""Theta and alpha can be as narrow as a machine's line."""


def is_near_mains(freqs_hz: Array) -> Array:
    """Within a half-second window's reach of the strong harmonics of either mains frequency."""
    lines_hz = np.outer(_MAINS_HZ, [1, 2, 3]).ravel()
    return np.asarray((np.abs(freqs_hz[:, None] - lines_hz) < 5).any(axis=1))


class MeanSpectrum:
    """Each segment counts by its shape and not its size, so that no artefact hides the hum."""

    def __init__(self, n_channels: int, sfreq: float, longest: int) -> None:
        self._length = max(2, min(round(_SEGMENT_S * sfreq), longest))
        freqs_hz = fft.rfftfreq(self._length, 1 / sfreq)
        self.freqs_hz = freqs_hz[freqs_hz <= _TOP_HZ]
        self._taper = np.hanning(self._length + 1)[:-1].astype(np.float32)
        self._to_density = 2 / (sfreq * float(self._taper @ self._taper))
        is_plain = (self.freqs_hz >= min(20, sfreq / 8)) & ~is_near_mains(self.freqs_hz)
        self._plain = is_plain.astype(np.float32)
        self._shapes = np.zeros((n_channels, len(self.freqs_hz)))
        self._log_sizes = np.zeros(n_channels)
        self.n_segments = np.zeros(n_channels)

    def add(self, data: Array, scale: Array) -> None:
        """Channels × samples, each over its `scale`."""
        count = data.shape[1] // self._length
        cut = data[:, : count * self._length].reshape(len(data), count, self._length)
        tapered = (cut - cut.mean(axis=2, keepdims=True)) * self._taper
        bins = fft.rfft(tapered, overwrite_x=True)[..., : len(self.freqs_hz)]
        power = bins.real**2 + bins.imag**2
        sizes = (power @ self._plain).astype(float)
        is_alive = sizes > 1e-9
        weights = np.divide(1, sizes, out=np.zeros_like(sizes), where=is_alive)
        self._shapes += (weights[:, None].astype(np.float32) @ power)[:, 0]
        self._log_sizes += np.log(sizes * scale**2, out=np.zeros_like(sizes), where=is_alive).sum(1)
        self.n_segments += is_alive.sum(axis=1)

    def density(self) -> Array:
        """Channels × frequencies, at each channel's typical size. NaN if it is all dead."""
        n = np.where(self.n_segments > 0, self.n_segments, np.nan)[:, None]
        return np.asarray(
            self._shapes / n * np.exp(self._log_sizes[:, None] / n) * self._to_density
        )


def find_lines(
    spectrum: MeanSpectrum, rows: Array, stated_hz: int | None, top_hz: float
) -> list[float]:
    """The harmonics that stand out on any of the channels `rows`, at their measured frequency."""
    rows = rows[spectrum.n_segments[rows] > 0]
    if not len(rows):
        return []
    freqs_hz = spectrum.freqs_hz
    step_hz = freqs_hz[1]
    density = spectrum.density()[rows]
    n_segments = spectrum.n_segments[rows, None]
    width = 2 * max(4, round(_BACKGROUND_HZ / step_hz)) + 1
    background = median_filter(density, (1, width), mode="mirror") + np.finfo(float).tiny
    # By chance, the mean power of so many segments follows a gamma distribution.
    needed = np.maximum(_LEAST_EXCESS, 1.3 * gammainccinv(n_segments, _FALSE_LINES) / n_segments)
    excess = (density / background / needed).max(axis=0)
    strongest = (density / background).argmax(axis=0)

    def peak_near(centre_hz: float, reach_hz: float) -> int | None:
        near = np.flatnonzero(np.abs(freqs_hz - centre_hz) <= reach_hz + step_hz / 2)
        peak = int(near[excess[near].argmax()]) if len(near) else 0
        return peak if 0 < peak < len(freqs_hz) - 1 and excess[peak] > 1 else None

    def measured_hz(peak: int) -> float:
        """Under a Hann window, a line's place follows from its larger neighbour's amplitude."""
        below, top, above = np.sqrt(density[strongest[peak], peak - 1 : peak + 2])
        return float(freqs_hz[peak] + step_hz * 2 * (above - below) / (below + 2 * top + above))

    # The first three harmonics of 50 and of 60 Hz have none in common.
    candidates = []
    for nominal_hz in [stated_hz] if stated_hz else _MAINS_HZ:
        for order in (1, 2, 3):
            peak = peak_near(order * nominal_hz, order * _DRIFT_HZ)
            if peak is not None:
                candidates.append((excess[peak], measured_hz(peak) / order))
    if not candidates:
        return []
    _, mains_hz = max(candidates)
    orders = range(1, int(min(top_hz, freqs_hz[-1]) / mains_hz) + 1)
    peaks = (peak_near(order * mains_hz, step_hz / 2 + 0.05 * order) for order in orders)
    return [round(measured_hz(peak), 3) for peak in peaks if peak is not None]


def lines_left(
    spectrum: MeanSpectrum, rows: Array, removed_hz: Sequence[float], band_hz: tuple[float, float]
) -> list[str]:
    """In words, the interference in the band that the notches do not take out."""
    rows = rows[spectrum.n_segments[rows] >= _FEWEST_SEGMENTS]
    freqs_hz = spectrum.freqs_hz
    if not len(rows) or len(freqs_hz) < 4 * _FLANK_BINS:
        return []
    density = spectrum.density()[rows]
    step_hz = freqs_hz[1]
    flanks = np.maximum(
        np.roll(density, -_FLANK_BINS, axis=1), np.roll(density, _FLANK_BINS, axis=1)
    )
    is_peak = density >= maximum_filter1d(density, 3)
    is_line = (is_peak & (density > _LINE_EXCESS * flanks)).any(axis=0)
    is_line &= (freqs_hz >= max(band_hz[0], _LOWEST_LINE_HZ)) & (freqs_hz <= band_hz[1])
    unsteady = []
    for line_hz in removed_hz:
        away_hz = np.abs(freqs_hz - line_hz)
        is_line &= away_hz > _FLANK_BINS * step_hz
        # A steady line stays within two bins, where the window's main lobe ends.
        shoulders = (away_hz >= 2 * step_hz) & (away_hz <= 4 * step_hz)
        around = (away_hz > 5) & (away_hz < 15)
        if line_hz < 1.2 * max(_MAINS_HZ) and shoulders.any() and around.any():
            background = np.median(density[:, around], axis=1)
            steady = 0.002 * density[:, away_hz < 2 * step_hz].max(axis=1)
            if (density[:, shoulders].max(axis=1) > steady + _SHOULDER_EXCESS * background).any():
                unsteady.append(f"hum near {line_hz:.0f} Hz that is too unsteady for its notch")
    return unsteady + [f"a narrow line at {freq_hz:.3g} Hz" for freq_hz in freqs_hz[is_line]]
