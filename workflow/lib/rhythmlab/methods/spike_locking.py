"""How spikes lock to a continuous signal, with a test that shifts them against it."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import pairwise_phase_consistency, phase_bins
from rhythmlab.methods.hann_transform import unit_phasors
from rhythmlab.methods.joined_signal import JoinedSignal, samples_of
from rhythmlab.methods.shifts import n_positions, shift_p
from rhythmlab.methods.stretches import in_spans, overlap_with

N_PHASE_BINS = 18
_N_BLOCKS, _PAUSE_S = 40, 1.0
_SAMPLES_PER_SHIFT = 20
_PERIODIC = 3
"""Locking this many times its chance level at most shifts cannot be broken by shifting."""
_ESTIMATES = ("plv", "phase_rad", "ppc", "ppc_blocks", "ppc_blocks_sem")


def spike_locking(
    signal: JoinedSignal,
    trains_s: Sequence[Array],
    freqs_hz: Array,
    cycles: float,
    n_shifts: int,
    min_spikes: int,
) -> dict[str, Array]:
    """Trains × frequencies of each measure. Times are sorted, and on the signal's own clock.

    A spike counts at a frequency if the kernel around it lies in unbroken signal.
    """
    shape, n = (len(trains_s), len(freqs_hz)), n_positions(n_shifts)
    found = {name: np.full(shape, np.nan) for name in _ESTIMATES}
    found |= {"n_spikes": np.zeros(shape, int), "counts": np.zeros((*shape, N_PHASE_BINS), int)}
    strength = np.full((shape[0], n, shape[1]), np.nan)
    for column, freq_hz in enumerate(freqs_hz):
        if not len(signal.spans_s(cycles / freq_hz / 2)):
            continue
        phases = _Phases(signal, freq_hz, cycles, n)
        for row, times_s in enumerate(trains_s):
            position, turn = phases.locate(times_s)
            found["n_spikes"][row, column] = len(position)
            if len(position) >= min_spikes:
                block = phases.blocks(position)
                for name, value in _estimates(phases.phasors[position] * turn, block).items():
                    found[name][row, column] = value
                strength[row, :, column] = _strength(phases.shifted_sums(position, turn, block))
    usual = np.median(strength, axis=1, keepdims=True) / np.log(2)
    is_periodic = usual > _PERIODIC
    # Such a frequency would otherwise set the corrected level for all the others.
    p = np.array([shift_p(own) for own in strength / np.where(is_periodic, usual, 1)])
    return found | {"p_uncorrected": p[:, 0], "p": p[:, 1], "is_periodic": is_periodic[:, 0]}


class _Phases:
    """The signal's phase at one frequency, over the spans end to end."""

    def __init__(self, signal: JoinedSignal, freq_hz: float, cycles: float, n: int) -> None:
        def response(at_hz: Array) -> Array:
            # A Hann kernel on the derivative, which takes out the slope of the spectrum.
            off = np.linspace(-10, 10, 4001)
            hann = 2 * np.sinc(off) + np.sinc(off - 1) + np.sinc(off + 1)
            return np.asarray(
                np.interp(at_hz, freq_hz * (1 + off / cycles), hann * (1 + off / cycles))
            )

        reach_s = cycles / freq_hz / 2
        finest_hz = min(
            _SAMPLES_PER_SHIFT * n / np.diff(signal.spans_s(reach_s)).sum(), signal.sfreq
        )
        count = signal.count_at(max(freq_hz * max(4, 24 / cycles), finest_hz))
        self._rate_hz, self._freq_hz = count / signal.length_s, freq_hz
        self._spans = signal.spans_at(count, reach_s)
        band_hz = freq_hz * (1 - 10 / cycles), freq_hz * (1 + min(10 / cycles, 3))
        own = unit_phasors(signal.band(band_hz, response, count)[samples_of(self._spans)])
        self.phasors = np.pad(own, (0, -len(own) % n))
        self._by_shift = np.ascontiguousarray(self.phasors.reshape(n, -1).T)

    def locate(self, times_s: Array) -> tuple[Array, Array]:
        """The nearest sample to each spike that counts, and the turn from there to its time."""
        exact = times_s * self._rate_hz
        exact = exact[in_spans(self._spans, np.rint(exact))]
        nearest = np.rint(exact)
        angle = ((exact - nearest) * (2 * np.pi * self._freq_hz / self._rate_hz)).astype(np.float32)
        position = np.rint(overlap_with(self._spans, 0 * nearest, nearest)).astype(int)
        return position, np.cos(angle) + 1j * np.sin(angle)

    def blocks(self, position: Array) -> Array:
        """Equal stretches of the time in which the unit fires, so that a burst seldom spans two."""
        active = np.minimum(
            np.diff(position, prepend=position[0]), _PAUSE_S * self._rate_hz
        ).cumsum()
        return np.asarray(active * _N_BLOCKS // (active[-1] + 1), int)

    def shifted_sums(self, position: Array, turn: Array, block: Array) -> Array:
        """Blocks × shifts: the sum of the spikes' phasors."""
        length, n = self._by_shift.shape
        step, within = np.divmod(position, length)
        # Spikes of one step and one block meet the same steps of the signal, so they share a row.
        starts = np.flatnonzero(np.diff(step + block, prepend=-1))
        rows = within, np.r_[starts, len(step)]
        real, imaginary = (
            (
                sparse.csr_array((part, *rows), (len(starts), length))
                @ self._by_shift.view(np.float32)
            ).view(np.complex64)
            for part in (turn.real.copy(), turn.imag.copy())
        )
        sums = np.take_along_axis(real + 1j * imaginary, (step[starts, None] + np.arange(n)) % n, 1)
        return np.asarray(np.add.reduceat(sums, np.flatnonzero(np.diff(block[starts], prepend=-1))))


def _strength(sums: Array) -> Array:
    """The total against the blocks' own scatter, which a shift from one state into another or
    across a gap would change."""
    scatter = (np.abs(sums) ** 2).sum(axis=0, dtype=float)
    return np.asarray(np.abs(sums.sum(axis=0, dtype=complex)) ** 2 / np.where(scatter, scatter, 1))


def _estimates(phasors: Array, block: Array) -> dict[str, Array | float]:
    starts = np.flatnonzero(np.diff(block, prepend=-1))
    sums, sizes = (
        np.add.reduceat(phasors.astype(complex), starts),
        np.diff(starts, append=len(block)),
    )
    total, n = sums.sum(), len(phasors)
    found = {
        "plv": abs(total) / n,
        "phase_rad": np.angle(total),
        "ppc": pairwise_phase_consistency(abs(total) / n, n),
        "counts": np.bincount(phase_bins(np.angle(phasors), N_PHASE_BINS), None, N_PHASE_BINS),
    }
    if len(starts) > 2:
        # Only pairs from different blocks (Vinck et al. 2012), since a burst's spikes agree anyway.
        own, pairs = np.abs(sums) ** 2, sizes.astype(float) ** 2
        without = (np.abs(total - sums) ** 2 - (own.sum() - own)) / (
            (n - sizes) ** 2 - (pairs.sum() - pairs)
        )
        found["ppc_blocks"] = (abs(total) ** 2 - own.sum()) / (n**2 - pairs.sum())
        found["ppc_blocks_sem"] = without.std() * np.sqrt(len(starts) - 1)
    return found


def triggered_average(signal: JoinedSignal, times_s: Array, lags_s: Array) -> tuple[Array, int]:
    """The mean signal around the spikes, less its own mean, and the spikes that had room."""
    reach_s = np.abs(lags_s).max() + 2 / signal.sfreq
    at = np.rint(times_s[in_spans(signal.spans_s(reach_s), times_s)] * signal.sfreq).astype(int)
    if not len(at):
        return np.full(len(lags_s), np.nan), 0
    reach = int(reach_s * signal.sfreq)
    windows = np.lib.stride_tricks.sliding_window_view(signal.samples, 2 * reach + 1)
    parts = np.array_split(np.clip(at - reach, 0, len(windows) - 1), 1 + len(at) // 1000)
    mean = np.sum([windows[own].sum(axis=0, dtype=float) for own in parts], axis=0) / len(at)
    return np.interp(lags_s * signal.sfreq, np.arange(-reach, reach + 1), mean - mean.mean()), len(
        at
    )
