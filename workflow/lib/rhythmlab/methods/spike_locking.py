"""How spikes lock to a continuous signal, with a test that shifts them against it."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from rhythmlab.arrays import Array
from rhythmlab.methods.circular import pairwise_phase_consistency, phase_bins
from rhythmlab.methods.hann_transform import unit_phasors
from rhythmlab.methods.joined_signal import JoinedSignal, samples_of
from rhythmlab.methods.shifts import n_positions, shift_p
from rhythmlab.methods.stretches import in_spans, overlap_with

N_PHASE_BINS = 18
_N_BLOCKS = 40
_PAUSE_S = 1.0
"""A longer pause between spikes counts only as this much of the time in which a unit fires."""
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
    """Measure and test each spike train's locking at each frequency.

    A spike counts at a frequency if the kernel around it lies in unbroken signal.

    Args:
        signal: One channel, in any unit.
        trains_s: For each train, a sorted vector of spike times, in seconds on the signal's own
            clock (see `JoinedSignal.place`).
        freqs_hz: A vector of frequencies, in Hz.
        cycles: The Hann kernel's whole length, in cycles.
        n_shifts: The least number of shifts of the spikes against the signal.
        min_spikes: With fewer spikes that count, the estimates and tests are NaN.

    Returns:
        Trains × frequencies of each measure.

        - `plv`: The phase-locking value, from 0 to 1.
        - `phase_rad`: The preferred phase, in radians from the signal's peak.
        - `ppc`: The pairwise phase consistency, from −1 to 1.
        - `ppc_blocks`: The same over pairs of spikes from different blocks of time, with its
          jackknife error `ppc_blocks_sem`. Both need three blocks.
        - `n_spikes`: The number of spikes that count.
        - `counts`: Those spikes by phase, along a third axis of `N_PHASE_BINS` from −π to π.
        - `p`: Corrected over the train's frequencies, unlike `p_uncorrected`.
        - `is_periodic`: Whether the locking survives most shifts, which then cannot test it.
    """
    shape = (len(trains_s), len(freqs_hz))
    n_steps = n_positions(n_shifts)
    measures = {name: np.full(shape, np.nan) for name in _ESTIMATES}
    measures["n_spikes"] = np.zeros(shape, int)
    measures["counts"] = np.zeros((*shape, N_PHASE_BINS), int)
    strength = np.full((len(trains_s), n_steps, len(freqs_hz)), np.nan)
    for column, freq_hz in enumerate(freqs_hz):
        if not len(signal.spans_s(cycles / freq_hz / 2)):
            continue
        phases = _Phases(signal, freq_hz, cycles, n_steps)
        for row, times_s in enumerate(trains_s):
            position, turn = phases.locate(times_s)
            measures["n_spikes"][row, column] = len(position)
            if len(position) >= min_spikes:
                block = phases.blocks(position)
                for name, value in _estimates(phases.phasors[position] * turn, block).items():
                    measures[name][row, column] = value
                strength[row, :, column] = _strength(phases.shifted_sums(position, turn, block))

    # By chance, the strength is about exponential, with a mean of 1 and a median of ln 2.
    usual = np.median(strength, axis=1, keepdims=True) / np.log(2)
    is_periodic = usual > _PERIODIC
    # Such a frequency would otherwise set the corrected level for all the others.
    scaled = strength / np.where(is_periodic, usual, 1)
    p = np.array([shift_p(of_train) for of_train in scaled])
    return measures | {"p_uncorrected": p[:, 0], "p": p[:, 1], "is_periodic": is_periodic[:, 0]}


def spike_phasors(
    signal: JoinedSignal, trains_s: Sequence[Array], freq_hz: float, cycles: float, n_shifts: int
) -> Iterator[tuple[Array, Array]]:
    """The spikes behind `spike_locking`'s estimates at one frequency.

    Args:
        signal: One channel, in any unit.
        trains_s: For each train, a sorted vector of spike times, in seconds on the signal's clock.
        freq_hz: The frequency, in Hz.
        cycles: The Hann kernel's whole length, in cycles.
        n_shifts: As given to `spike_locking`, since the rate at which phase is sampled follows it.

    Yields:
        For each train, the times of the spikes that count, and a unit phasor for each.
    """
    phases = _Phases(signal, freq_hz, cycles, n_positions(n_shifts))
    for times_s in trains_s:
        position, turn = phases.locate(times_s)
        yield phases.counted(times_s), phases.phasors[position] * turn


class _Phases:
    """The signal's phase at one frequency, over the spans end to end."""

    def __init__(self, signal: JoinedSignal, freq_hz: float, cycles: float, n_steps: int) -> None:
        def response(at_hz: Array) -> Array:
            # A Hann kernel on the derivative, which takes out the slope of the spectrum.
            offset = np.linspace(-10, 10, 4001)  # in steps of 1 / the kernel's length
            hann = 2 * np.sinc(offset) + np.sinc(offset - 1) + np.sinc(offset + 1)
            relative_freq = 1 + offset / cycles
            return np.asarray(np.interp(at_hz, freq_hz * relative_freq, hann * relative_freq))

        reach_s = cycles / freq_hz / 2
        duration_s = np.diff(signal.spans_s(reach_s)).sum()
        rate_for_shifts_hz = min(_SAMPLES_PER_SHIFT * n_steps / duration_s, signal.sfreq)
        rate_for_band_hz = freq_hz * max(4, 24 / cycles)
        count = signal.count_at(max(rate_for_band_hz, rate_for_shifts_hz))
        self._rate_hz = count / signal.length_s
        self._freq_hz = freq_hz
        self._spans = signal.spans_at(count, reach_s)

        band_hz = freq_hz * (1 - 10 / cycles), freq_hz * (1 + min(10 / cycles, 3))
        phasors = unit_phasors(signal.band(band_hz, response, count)[samples_of(self._spans)])
        self.phasors = np.pad(phasors, (0, -len(phasors) % n_steps))
        self._by_shift = np.ascontiguousarray(self.phasors.reshape(n_steps, -1).T)
        """The samples within a step × steps. A shift moves a spike along its row."""

    def counted(self, times_s: Array) -> Array:
        """The spikes around which the kernel lies in unbroken signal."""
        return np.asarray(times_s[in_spans(self._spans, np.rint(times_s * self._rate_hz))])

    def locate(self, times_s: Array) -> tuple[Array, Array]:
        """The nearest sample to each spike that counts, and the turn from there to its time."""
        exact = self.counted(times_s) * self._rate_hz
        nearest = np.rint(exact)
        angle = ((exact - nearest) * (2 * np.pi * self._freq_hz / self._rate_hz)).astype(np.float32)
        position = np.rint(overlap_with(self._spans, np.zeros_like(nearest), nearest)).astype(int)
        return position, np.cos(angle) + 1j * np.sin(angle)

    def blocks(self, position: Array) -> Array:
        """Each spike's block.

        Blocks are equal stretches of the time in which the unit fires, so a burst seldom spans two.
        """
        intervals = np.diff(position, prepend=position[0])
        active_so_far = np.minimum(intervals, _PAUSE_S * self._rate_hz).cumsum()
        return np.asarray(active_so_far * _N_BLOCKS // (active_so_far[-1] + 1), int)

    def shifted_sums(self, position: Array, turn: Array, block: Array) -> Array:
        """Blocks × shifts: the sum of the spikes' phasors."""
        step_length, n_steps = self._by_shift.shape
        step, within_step = np.divmod(position, step_length)
        # Spikes of one step and one block meet the same steps of the signal, so they share a row.
        row_starts = _run_starts(step + block)
        row_edges = np.r_[row_starts, len(step)]

        def weighted_sums(weights: Array) -> Array:
            """Rows × steps: the phasors under each row's spikes, summed with real weights."""
            shape = (len(row_starts), step_length)
            spikes = sparse.csr_array((weights, within_step, row_edges), shape)
            return np.asarray((spikes @ self._by_shift.view(np.float32)).view(np.complex64))

        by_step = weighted_sums(turn.real.copy()) + 1j * weighted_sums(turn.imag.copy())
        step_at_shift = (step[row_starts, None] + np.arange(n_steps)) % n_steps
        by_shift = np.take_along_axis(by_step, step_at_shift, axis=1)
        return np.asarray(np.add.reduceat(by_shift, _run_starts(block[row_starts])))


def _run_starts(labels: Array) -> Array:
    """The index at which each run of equal labels starts. Labels count from 0."""
    return np.flatnonzero(np.diff(labels, prepend=-1))


def _strength(sums: Array) -> Array:
    """From blocks × shifts: the squared total at each shift, over the blocks' own scatter.

    A shift from one state into another, or across a gap, would change that scatter.
    """
    scatter = (np.abs(sums) ** 2).sum(axis=0, dtype=float)
    return np.asarray(np.abs(sums.sum(axis=0, dtype=complex)) ** 2 / np.where(scatter, scatter, 1))


def _estimates(phasors: Array, block: Array) -> dict[str, Array | float]:
    """The measures of one train at one frequency, from each spike's phasor and block."""
    block_starts = _run_starts(block)
    block_sums = np.add.reduceat(phasors.astype(complex), block_starts)
    block_spikes = np.diff(block_starts, append=len(block))
    total = block_sums.sum()
    n_spikes = len(phasors)
    plv = abs(total) / n_spikes
    estimates = {
        "plv": plv,
        "phase_rad": np.angle(total),
        "ppc": pairwise_phase_consistency(plv, n_spikes),
        "counts": np.bincount(phase_bins(np.angle(phasors), N_PHASE_BINS), minlength=N_PHASE_BINS),
    }
    if len(block_starts) > 2:
        # Only pairs from different blocks (Vinck et al. 2012), since a burst's spikes agree anyway.
        # A sum's squared modulus is the sum of the cosines over all its pairs.
        cosines_within = np.abs(block_sums) ** 2
        pairs_within = block_spikes.astype(float) ** 2
        cosines_between = abs(total) ** 2 - cosines_within.sum()
        estimates["ppc_blocks"] = cosines_between / (n_spikes**2 - pairs_within.sum())

        # The same without each block in turn.
        cosines_left = np.abs(total - block_sums) ** 2 - (cosines_within.sum() - cosines_within)
        pairs_left = (n_spikes - block_spikes) ** 2 - (pairs_within.sum() - pairs_within)
        without_block = cosines_left / pairs_left
        estimates["ppc_blocks_sem"] = without_block.std() * np.sqrt(len(block_starts) - 1)
    return estimates


def triggered_average(signal: JoinedSignal, times_s: Array, lags_s: Array) -> tuple[Array, int]:
    """The mean signal around the spikes, less its own mean.

    Args:
        signal: One channel, in any unit.
        times_s: A vector of spike times, in seconds on the signal's own clock.
        lags_s: A vector of lags, in seconds, positive after the spike.

    Returns:
        The average at each lag, in the signal's unit, and the number of spikes that had room for
        all lags. With none, the average is NaN.
    """
    reach_s = np.abs(lags_s).max() + 2 / signal.sfreq
    has_room = in_spans(signal.spans_s(reach_s), times_s)
    spike_samples = np.rint(times_s[has_room] * signal.sfreq).astype(int)
    n_spikes = len(spike_samples)
    if not n_spikes:
        return np.full(len(lags_s), np.nan), 0

    reach = int(reach_s * signal.sfreq)
    windows = np.lib.stride_tricks.sliding_window_view(signal.samples, 2 * reach + 1)
    window_starts = np.clip(spike_samples - reach, 0, len(windows) - 1)
    batches = np.array_split(window_starts, 1 + n_spikes // 1000)
    mean = np.sum([windows[batch].sum(axis=0, dtype=float) for batch in batches], axis=0) / n_spikes
    average = np.interp(lags_s * signal.sfreq, np.arange(-reach, reach + 1), mean - mean.mean())
    return average, n_spikes
