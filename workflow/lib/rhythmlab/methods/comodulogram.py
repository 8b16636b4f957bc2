"""Phase-amplitude coupling over a grid of frequencies, as the index of Tort et al. (2010)."""

import numpy as np
from scipy import fft
from scipy.special import xlogy

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import bin_centres, phase_bins
from rhythmlab.methods.joined_signal import JoinedSignal, samples_of
from rhythmlab.methods.shifts import n_positions, shift_p

N_BINS = 18
_FEWEST_CYCLES = 20
_CARRIER_SLACK_HZ = 5
"""A fast rhythm this far from a band's centre still has both sidebands in it."""
_SAMPLES_PER_SHIFT = 100
_N_BLOCKS, _HARMONIC_P = 40, 0.001
_MEASURES = ("modulation_index", "chance_index", "phase_rad", "duration_s")


def phase_width_hz(phase_hz: float, cycles: float) -> float:
    """The slow band falls to half at this distance from its centre, and to 0 at twice that."""
    return min(max(1, phase_hz / cycles), phase_hz / 2)


def amplitude_widths_hz(phase_hz: float) -> tuple[float, float]:
    """The fast band is flat to the first distance from its centre, and 0 from the second."""
    flat_hz = phase_hz + _CARRIER_SLACK_HZ
    return flat_hz, flat_hz + max(2, phase_hz / 2)


def reach_s(phase_hz: float, cycles: float) -> float:
    return 1 / (2 * min(phase_width_hz(phase_hz, cycles), max(2, phase_hz / 2)))


def modulation_index(profiles: Array) -> Array:
    """From the mean amplitude in each phase bin (the last axis): 0 if flat, 1 if all in one bin."""
    shares = profiles / profiles.sum(axis=-1, keepdims=True)
    return np.asarray(1 + xlogy(shares, shares).sum(axis=-1) / np.log(profiles.shape[-1]))


def comodulogram(
    signal: JoinedSignal, phase_hz: Array, amplitude_hz: Array, cycles: float, n_shifts: int
) -> dict[str, Array]:
    """Phase × amplitude frequencies of each measure.

    A cell is NaN where its two bands overlap, the fast one passes half the rate, or the signal
    has under 20 slow cycles.
    """
    shape, n = (len(phase_hz), len(amplitude_hz)), n_positions(n_shifts)
    found = {name: np.full(shape, np.nan) for name in _MEASURES}
    strength, marks, rows = np.full((n, *shape), np.nan), np.zeros((2, *shape), bool), {}
    for row, slow_hz in enumerate(phase_hz):
        duration_s = np.diff(signal.spans_s(reach_s(slow_hz, cycles))).sum()
        edge_hz, top_hz = (
            amplitude_widths_hz(slow_hz)[1],
            slow_hz + 2 * phase_width_hz(slow_hz, cycles),
        )
        fits = (amplitude_hz - edge_hz >= top_hz) & (amplitude_hz + edge_hz <= signal.sfreq / 2)
        if duration_s * slow_hz < _FEWEST_CYCLES or not fits.any():
            continue
        slow = _SlowRhythm(signal, slow_hz, cycles, n, duration_s)
        if not slow.counts.all():
            continue
        profiles = slow.shifted_profiles(amplitude_hz[fits])
        index, vector = modulation_index(profiles), profiles[0] @ np.exp(1j * bin_centres(N_BINS))
        strength[:, row, fits] = index / np.median(index, axis=0)
        values = index[0], index[1:].mean(axis=0), np.angle(vector), duration_s
        for name, value in zip(_MEASURES, values, strict=True):
            found[name][row, fits] = value
        rows[row] = duration_s
    p_uncorrected, p = (own.reshape(shape) for own in shift_p(strength.reshape(n, -1)))
    for row in np.flatnonzero((p <= 0.5).any(axis=1)).tolist():
        slow = _SlowRhythm(signal, phase_hz[row], cycles, n, rows[row])
        for column in np.flatnonzero(p[row] <= 0.5):
            marks[:, row, column] = slow.has_harmonics(amplitude_hz[column])
    return found | {
        "p": p,
        "p_uncorrected": p_uncorrected,
        "is_harmonic": marks[0],
        "may_be_harmonic": marks[1],
    }


class _SlowRhythm:
    """One slow band's phase, and the fast bands at the same samples."""

    def __init__(
        self, signal: JoinedSignal, freq_hz: float, cycles: float, n: int, duration_s: float
    ) -> None:
        self._signal, self._freq_hz, self._n = signal, freq_hz, n
        self._widths_hz = amplitude_widths_hz(freq_hz)
        # Over many cycles, samples fall at every phase however few a cycle has. A short signal
        # gets more, so that even a pure tone fills the bins.
        finer_hz = min(
            max(_SAMPLES_PER_SHIFT * n, 20 * min(freq_hz * duration_s, 2500)) / duration_s,
            signal.sfreq,
        )
        self._count = signal.count_at(max(6.3 * freq_hz, 2.2 * self._widths_hz[1], finer_hz))
        samples = samples_of(signal.spans_at(self._count, reach_s(freq_hz, cycles)))
        self._samples = samples[: len(samples) // n * n]
        edge_hz = 2 * phase_width_hz(freq_hz, cycles)
        self._phase_rad = np.angle(self._band(freq_hz, (0, edge_hz), 0))
        self._bins = phase_bins(self._phase_rad, N_BINS).astype(np.int8)
        self.counts = np.bincount(self._bins, None, N_BINS)

    def _band(
        self, centre_hz: float, widths_hz: tuple[float, float], less_hz: float, low_hz: float = 0
    ) -> Array:
        flat_hz, edge_hz = widths_hz

        def response(at_hz: Array) -> Array:
            inward = (edge_hz - np.abs(at_hz - centre_hz)) / (edge_hz - flat_hz)
            return np.asarray(np.sin(np.pi / 2 * inward.clip(0, 1).astype(np.float32)) ** 2)

        edges_hz = max(centre_hz - edge_hz, low_hz), centre_hz + edge_hz
        return np.asarray(
            self._signal.band(edges_hz, response, self._count, less_hz)[self._samples]
        )

    def shifted_profiles(self, amplitude_hz: Array) -> Array:
        """Shifts × fast bands × bins of the mean amplitude.

        With the samples folded into a row for each step, all shifts are one circular correlation.
        """
        n, bins = self._n, self._bins.reshape(self._n, -1)
        fast = np.array([np.abs(self._band(f, self._widths_hz, f)) for f in amplitude_hz])
        means = fast.mean(axis=1, keepdims=True, dtype=float)
        fast = (fast / means.astype(np.float32) - 1).reshape(len(fast), n, -1)
        products = np.zeros((n // 2 + 1, len(fast), N_BINS), complex)
        # A matrix transforms a prime length faster than an FFT does.
        waves = fft.rfft(np.eye(n, dtype=np.float32), axis=0)
        waves = np.stack([waves.real, waves.imag], axis=1).reshape(-1, n)
        for start in range(0, bins.shape[1], 256):
            part = slice(start, start + 256)
            in_bin = bins[:, None, part] == np.arange(N_BINS, dtype=np.int8)[:, None]
            a, b = (
                (waves @ own.reshape(n, -1)).reshape(len(products), 2 * own.shape[1], -1)
                for own in (fast[..., part].swapaxes(0, 1), in_bin.astype(np.float32))
            )
            c = (a @ b.swapaxes(1, 2)).reshape(len(products), 2, len(fast), 2, N_BINS)
            products += c[:, 0, :, 0] + c[:, 1, :, 1] + 1j * (c[:, 1, :, 0] - c[:, 0, :, 1])
        return np.asarray((1 + fft.irfft(products, n, axis=0) / self.counts).clip(0))

    def has_harmonics(self, amplitude_hz: float) -> tuple[bool, bool]:
        """Whether the fast band keeps its phase with the band at half its frequency.

        The harmonics of a sharp waveform do, and a fast rhythm in its own right does not. That
        must be beyond chance, and large enough to account for the modulation. The second answer is
        whether it could be that large, within its error.
        """
        half_hz = round(amplitude_hz / 2 * self._signal.length_s) / self._signal.length_s
        fast = self._band(amplitude_hz, self._widths_hz, 2 * half_hz)
        half = self._band(half_hz, self._widths_hz, half_hz, low_hz=1.5 * self._freq_hz)
        # Weighted like an amplitude, so that a few large transients do not decide.
        triple = (half / np.maximum(np.abs(half), 1e-30)) ** 2 * fast.conj()
        turn = np.cos(self._phase_rad) + 1j * np.sin(self._phase_rad)
        amplitude, starts = np.abs(fast), np.arange(_N_BLOCKS) * len(fast) // _N_BLOCKS
        modulation = abs(((amplitude - amplitude.mean()) * turn).sum(dtype=complex))
        # A waveform with opposite edges has only odd harmonics, and there the sign alternates.
        sums = np.array([np.add.reduceat(triple * own, starts) for own in (1, turn, turn.conj())])
        total = np.abs(sums.sum(axis=1, dtype=complex))
        share = total**2 / (_N_BLOCKS * (np.abs(sums.astype(complex)) ** 2).sum(axis=1))
        is_real = (1 - share.clip(max=1)) ** (_N_BLOCKS - 1) < _HARMONIC_P
        is_so = bool((is_real & (total > modulation / 2)).any())
        # Sharp waveforms give about as much of it as of the modulation, or more.
        highest = total + np.sqrt(-np.log(0.05) * _N_BLOCKS * sums.astype(complex).var(axis=1))
        return is_so, is_so or bool(highest.max() > modulation)
