"""One electrode's power, and its coupling with another."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods import coupling
from rhythmlab.methods.hann_transform import mean_power, prewhitened, transform, unit_phasors
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.lfp import Lfp
from rhythmlab.studies.phase_coding.recording.site_phases import Context
from rhythmlab.studies.phase_coding.recording.windows import (
    SPECTRAL_WINDOW_S,
    window_bounds,
    window_centres,
)


def evoked_times(timeline: Timeline) -> Array:
    return np.round(np.arange(*timeline.trial_s, 0.005), 9)


def measure_power(
    lfp: Lfp, correct: Array, timeline: Timeline, freqs: Frequencies
) -> dict[str, Array]:
    """Power is (evoked potential kept, removed) × frequencies × windows."""
    grid_hz = np.array(freqs.grid_hz())
    times_s = lfp.start_s + np.arange(len(lfp.evoked)) / lfp.sfreq
    induced = mean_power(lfp.residual[correct & lfp.usable], lfp.sfreq, grid_hz, freqs.cycles)
    # The residuals sum to zero, so the two parts' powers simply add.
    total = induced + mean_power(lfp.evoked[None], lfp.sfreq, grid_hz, freqs.cycles)
    start, stop = window_bounds(
        times_s, window_centres(timeline.trial_s, SPECTRAL_WINDOW_S), SPECTRAL_WINDOW_S
    )
    sums = np.pad(np.cumsum([total, induced], axis=2), ((0, 0), (0, 0), (1, 0)))
    return {
        "power": (sums[..., stop] - sums[..., start]) / (stop - start),
        "evoked": np.interp(evoked_times(timeline), times_s, lfp.evoked),
    }


def measure_coupling(
    fast: Lfp,
    slow: Lfp,
    context: Context,
    rng: np.random.Generator,
) -> dict[str, Array]:
    """The fast amplitude of one electrode against the slow phase of another."""
    freqs = context.freqs
    inside = fast.samples_within(context.timeline.trial_s)
    chosen = context.correct & fast.usable & slow.usable
    if chosen.sum() < 2:
        return {}
    amplitude = np.abs(
        transform(fast.residual[chosen], fast.sfreq, freqs.fast_hz, freqs.cycles)[:, inside]
    )
    phasor = unit_phasors(
        prewhitened(slow.residual[chosen], slow.sfreq, freqs.slow_hz, freqs.cycles)[:, inside]
    )
    vector = coupling.mean_vector(amplitude, phasor)
    # The amplitude changes slowly enough that two samples a cycle say it all.
    step = max(1, int(fast.sfreq / freqs.fast_hz / 2))
    thinned = amplitude[:, ::step], phasor[:, ::step]
    tests = (
        coupling.permuted_samples_p(amplitude, phasor),
        coupling.shuffled_trials_p(*thinned, context.n_permutations, rng),
    )
    by_trial = np.zeros((len(chosen), 2), dtype=complex)
    by_trial[chosen] = np.column_stack([(amplitude * phasor).sum(axis=1), amplitude.sum(axis=1)])
    return {
        "coupling_by_trial": by_trial,
        "coupling_vector": np.array(vector / amplitude.mean(dtype=float)),
        "coupling_p": np.array(tests),
        "coupling_profile": coupling.power_by_phase(
            *thinned, float(np.angle(vector)), context.n_bins
        ),
    }
