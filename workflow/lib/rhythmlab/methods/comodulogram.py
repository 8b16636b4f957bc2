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
_COLUMNS_AT_ONCE = 256
_N_BLOCKS = 40
_HARMONIC_P = 0.001
_MEASURES = ("modulation_index", "chance_index", "phase_rad", "duration_s")


def phase_width_hz(phase_hz: float, cycles: float) -> float:
    """The half-width of the slow band.

    Args:
        phase_hz: The slow band's centre, in Hz.
        cycles: The centre over the half-width. The half-width is raised to 1 Hz if it is less, and
            is never more than half the centre.

    Returns:
        The distance from the centre at which the gain is half, in Hz. At twice that it is 0.
    """
    return min(max(1, phase_hz / cycles), phase_hz / 2)


def amplitude_widths_hz(phase_hz: float) -> tuple[float, float]:
    """The half-widths of a fast band that holds the sidebands of a slow rhythm.

    Args:
        phase_hz: The slow band's centre, in Hz.

    Returns:
        Two distances from the fast band's centre, in Hz. Its gain is flat up to the first, and 0
        from the second.
    """
    flat_hz = phase_hz + _CARRIER_SLACK_HZ
    return flat_hz, flat_hz + max(2, phase_hz / 2)


def reach_s(phase_hz: float, cycles: float) -> float:
    """How far the slow and the fast filters see on either side of a sample.

    Args:
        phase_hz: The slow band's centre, in Hz.
        cycles: As for `phase_width_hz`.

    Returns:
        The longer of the two reaches, in seconds.
    """
    return 1 / (2 * min(phase_width_hz(phase_hz, cycles), max(2, phase_hz / 2)))


def modulation_index(profiles: Array) -> Array:
    """How far amplitude is from being even over phase, as a scaled Kullback–Leibler distance.

    Args:
        profiles: … × phase bins of the mean amplitude, in any unit.

    Returns:
        An index for each profile: 0 if it is flat, and 1 if it is all in one bin.
    """
    shares = profiles / profiles.sum(axis=-1, keepdims=True)
    return np.asarray(1 + xlogy(shares, shares).sum(axis=-1) / np.log(profiles.shape[-1]))


def comodulogram(
    signal: JoinedSignal, phase_hz: Array, amplitude_hz: Array, cycles: float, n_shifts: int
) -> dict[str, Array]:
    """The coupling of each fast band's amplitude to each slow band's phase, tested by shifts.

    A cell is NaN where its two bands overlap, the fast one passes half the rate, or the signal
    has under 20 slow cycles.

    Args:
        signal: One channel, in any unit.
        phase_hz: A vector of the slow bands' centres, in Hz.
        amplitude_hz: A vector of the fast bands' centres, in Hz.
        cycles: As for `phase_width_hz`.
        n_shifts: The least number of shifts of the amplitude against the phase.

    Returns:
        Slow × fast frequencies of each measure.

        - `modulation_index`: From 0 to 1. `chance_index` is its mean over the shifts.
        - `phase_rad`: The slow phase that the amplitude favours, in radians from the peak.
        - `duration_s`: How much of the signal was used, in seconds.
        - `p`: Corrected over the cells, unlike `p_uncorrected`.
        - `is_harmonic`: Whether harmonics of a sharp waveform account for the coupling.
        - `may_be_harmonic`: Whether they could. Both are tested only where `p` is at most 0.5.
    """
    shape = (len(phase_hz), len(amplitude_hz))
    n_steps = n_positions(n_shifts)
    measures = {name: np.full(shape, np.nan) for name in _MEASURES}
    strength = np.full((n_steps, *shape), np.nan)
    durations_s = {}
    for row, slow_hz in enumerate(phase_hz):
        duration_s = np.diff(signal.spans_s(reach_s(slow_hz, cycles))).sum()
        _, edge_hz = amplitude_widths_hz(slow_hz)
        slow_top_hz = slow_hz + 2 * phase_width_hz(slow_hz, cycles)
        is_above_slow = amplitude_hz - edge_hz >= slow_top_hz
        fits = is_above_slow & (amplitude_hz + edge_hz <= signal.sfreq / 2)
        if duration_s * slow_hz < _FEWEST_CYCLES or not fits.any():
            continue
        slow = _SlowRhythm(signal, slow_hz, cycles, n_steps, duration_s)
        if not slow.counts.all():
            continue
        # The first shift is none: the data as they are.
        profiles = slow.shifted_profiles(amplitude_hz[fits])
        index = modulation_index(profiles)
        mean_vector = profiles[0] @ np.exp(1j * bin_centres(N_BINS))
        strength[:, row, fits] = index / np.median(index, axis=0)
        measures["modulation_index"][row, fits] = index[0]
        measures["chance_index"][row, fits] = index[1:].mean(axis=0)
        measures["phase_rad"][row, fits] = np.angle(mean_vector)
        measures["duration_s"][row, fits] = duration_s
        durations_s[row] = duration_s
    p_uncorrected, p = (flat.reshape(shape) for flat in shift_p(strength.reshape(n_steps, -1)))

    is_harmonic = np.zeros(shape, bool)
    may_be_harmonic = np.zeros(shape, bool)
    is_candidate = p <= 0.5
    for row in np.flatnonzero(is_candidate.any(axis=1)).tolist():
        slow = _SlowRhythm(signal, phase_hz[row], cycles, n_steps, durations_s[row])
        for column in np.flatnonzero(is_candidate[row]):
            cell = (row, column)
            is_harmonic[cell], may_be_harmonic[cell] = slow.has_harmonics(amplitude_hz[column])
    return measures | {
        "p": p,
        "p_uncorrected": p_uncorrected,
        "is_harmonic": is_harmonic,
        "may_be_harmonic": may_be_harmonic,
    }


def cell_samples(
    signal: JoinedSignal, phase_hz: float, amplitude_hz: float, cycles: float, n_shifts: int
) -> tuple[Array, Array, Array]:
    """The samples behind one cell of `comodulogram`.

    Args:
        signal: One channel, in any unit.
        phase_hz: The slow band's centre, in Hz.
        amplitude_hz: The fast band's centre, in Hz.
        cycles: As for `phase_width_hz`.
        n_shifts: As given to `comodulogram`, since the sampling rate follows it.

    Returns:
        Three vectors: the times in seconds on the signal's clock, the slow phase as one of
        `N_BINS`, and the fast amplitude in an arbitrary unit.
    """
    duration_s = np.diff(signal.spans_s(reach_s(phase_hz, cycles))).sum()
    slow = _SlowRhythm(signal, phase_hz, cycles, n_positions(n_shifts), duration_s)
    return slow.times_s(), slow.bins, slow.amplitude(amplitude_hz)


class _SlowRhythm:
    """One slow band's phase, and the fast bands at the same samples."""

    def __init__(
        self, signal: JoinedSignal, freq_hz: float, cycles: float, n_steps: int, duration_s: float
    ) -> None:
        self._signal = signal
        self._freq_hz = freq_hz
        self._n_steps = n_steps
        self._widths_hz = amplitude_widths_hz(freq_hz)

        # Over many cycles, samples fall at every phase however few a cycle has. A short signal
        # gets more, so that even a pure tone fills the bins.
        fewest_samples = max(_SAMPLES_PER_SHIFT * n_steps, 20 * min(freq_hz * duration_s, 2500))
        filling_rate_hz = min(fewest_samples / duration_s, signal.sfreq)
        self._count = signal.count_at(max(6.3 * freq_hz, 2.2 * self._widths_hz[1], filling_rate_hz))
        samples = samples_of(signal.spans_at(self._count, reach_s(freq_hz, cycles)))
        self._samples = samples[: len(samples) // n_steps * n_steps]

        edge_hz = 2 * phase_width_hz(freq_hz, cycles)
        self._phase_rad = np.angle(self._band(freq_hz, (0, edge_hz), less_hz=0))
        self.bins = phase_bins(self._phase_rad, N_BINS).astype(np.int8)
        self.counts = np.bincount(self.bins, minlength=N_BINS)

    def _band(
        self, centre_hz: float, widths_hz: tuple[float, float], less_hz: float, low_hz: float = 0
    ) -> Array:
        """A band's analytic signal, with nothing below `low_hz`, and then lowered by `less_hz`."""
        flat_hz, edge_hz = widths_hz

        def response(at_hz: Array) -> Array:
            inward = (edge_hz - np.abs(at_hz - centre_hz)) / (edge_hz - flat_hz)
            return np.asarray(np.sin(np.pi / 2 * inward.clip(0, 1).astype(np.float32)) ** 2)

        edges_hz = max(centre_hz - edge_hz, low_hz), centre_hz + edge_hz
        return np.asarray(
            self._signal.band(edges_hz, response, self._count, less_hz)[self._samples]
        )

    def times_s(self) -> Array:
        return np.asarray(self._samples * self._signal.length_s / self._count)

    def amplitude(self, centre_hz: float) -> Array:
        return np.asarray(np.abs(self._band(centre_hz, self._widths_hz, centre_hz)))

    def shifted_profiles(self, amplitude_hz: Array) -> Array:
        """Shifts × fast bands × bins of the mean amplitude, over the band's overall mean.

        With the samples folded into a row for each step, all shifts are one circular correlation.
        """
        n_steps = self._n_steps
        n_bands = len(amplitude_hz)
        bins = self.bins.reshape(n_steps, -1)
        fast = np.array([self.amplitude(centre_hz) for centre_hz in amplitude_hz])
        means = fast.mean(axis=1, keepdims=True, dtype=float)
        fast = (fast / means.astype(np.float32) - 1).reshape(n_bands, n_steps, -1)

        # A matrix transforms a prime length faster than an FFT does.
        waves = fft.rfft(np.eye(n_steps, dtype=np.float32), axis=0)
        n_waves = len(waves)
        waves = np.stack([waves.real, waves.imag], axis=1).reshape(-1, n_steps)

        def over_steps(values: Array) -> Array:
            """Steps × rows × columns to waves × (real rows, then imaginary rows) × columns."""
            spectra = waves @ values.reshape(n_steps, -1)
            return np.asarray(spectra.reshape(n_waves, 2 * values.shape[1], -1))

        cross = np.zeros((n_waves, n_bands, N_BINS), complex)
        for start in range(0, bins.shape[1], _COLUMNS_AT_ONCE):
            columns = slice(start, start + _COLUMNS_AT_ONCE)
            in_bin = bins[:, None, columns] == np.arange(N_BINS, dtype=np.int8)[:, None]
            of_bands = over_steps(fast[..., columns].swapaxes(0, 1))
            of_bins = over_steps(in_bin.astype(np.float32))
            products = (of_bands @ of_bins.swapaxes(1, 2)).reshape(n_waves, 2, n_bands, 2, N_BINS)
            # Band times conjugate bin, from the four products of real (0) and imaginary (1) parts.
            real = products[:, 0, :, 0] + products[:, 1, :, 1]
            imaginary = products[:, 1, :, 0] - products[:, 0, :, 1]
            cross += real + 1j * imaginary
        return np.asarray((1 + fft.irfft(cross, n_steps, axis=0) / self.counts).clip(0))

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
        slow_phasor = np.cos(self._phase_rad) + 1j * np.sin(self._phase_rad)
        amplitude = np.abs(fast)
        modulation = abs(((amplitude - amplitude.mean()) * slow_phasor).sum(dtype=complex))

        # A waveform with opposite edges has only odd harmonics, and there the sign alternates.
        turns = (1, slow_phasor, slow_phasor.conj())
        block_starts = np.arange(_N_BLOCKS) * len(fast) // _N_BLOCKS
        sums = np.array([np.add.reduceat(triple * turn, block_starts) for turn in turns])
        locking = np.abs(sums.sum(axis=1, dtype=complex))
        agreement = locking**2 / (_N_BLOCKS * (np.abs(sums.astype(complex)) ** 2).sum(axis=1))
        p = (1 - agreement.clip(max=1)) ** (_N_BLOCKS - 1)
        is_harmonic = bool(((p < _HARMONIC_P) & (locking > modulation / 2)).any())

        # Sharp waveforms give about as much locking as modulation, or more.
        margin = np.sqrt(-np.log(0.05) * _N_BLOCKS * sums.astype(complex).var(axis=1))
        return is_harmonic, is_harmonic or bool((locking + margin).max() > modulation)
