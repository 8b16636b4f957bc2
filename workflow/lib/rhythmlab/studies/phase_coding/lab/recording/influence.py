"""Whether a few seconds carry a unit's locking, or an electrode's coupling."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.comodulogram import N_BINS, cell_samples, modulation_index
from rhythmlab.methods.influence import is_loud, mean_length
from rhythmlab.methods.spike_locking import spike_phasors
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.studies.phase_coding.lab.params import Measuring
from rhythmlab.studies.phase_coding.lab.recording.lfps import InCondition

_LEAST_PLV_CHANGE = 0.02
_LEAST_INDEX_SHARE = 0.25
"""Of the index. A change below its chance level does not count either."""


def influential_for_locking(
    recording: str,
    part: InCondition,
    trains_s: Mapping[str, Array],
    peaks: pd.DataFrame,
    settings: Measuring,
) -> Iterator[dict[str, Any]]:
    """Each unit's PLV at the frequencies that `peaks` gives it."""
    for freq_hz, names in peaks.groupby("freq_hz")["unit"]:
        trains = [trains_s[name] for name in names]
        spikes = spike_phasors(part.signal, trains, freq_hz, settings.cycles, settings.n_shifts)
        for name, (times_s, phasors) in zip(names, spikes, strict=True):
            seconds, second = _by_second(recording, part, times_s)
            terms = np.zeros((len(seconds.labels), 2), complex)
            np.add.at(terms, second, np.column_stack([phasors, np.ones(len(phasors))]))
            estimate = (
                f"the PLV of {name} with {part.lfp.name} at {freq_hz:.3g} Hz in {part.condition}"
            )
            yield from check_influence(estimate, seconds, terms, mean_length, _LEAST_PLV_CHANGE)


def influential_for_coupling(
    recording: str, part: InCondition, peaks: pd.DataFrame, settings: Measuring
) -> Iterator[dict[str, Any]]:
    """The index at the comodulogram's peak, if it has one."""
    for peak in peaks.itertuples():
        times_s, bins, amplitude = cell_samples(
            part.signal, peak.phase_hz, peak.amplitude_hz, settings.cycles, settings.n_shifts
        )
        amplitude = amplitude / amplitude.mean(dtype=float)
        seconds, second = _by_second(recording, part, times_s)
        cell = second * N_BINS + bins
        n_cells = len(seconds.labels) * N_BINS
        sums = np.bincount(cell, amplitude, n_cells).reshape(-1, N_BINS)
        counts = np.bincount(cell, minlength=n_cells).reshape(-1, N_BINS)
        loud = is_loud(np.bincount(second, amplitude**2) / counts.sum(axis=1))
        least_change = max(_LEAST_INDEX_SHARE * peak.modulation_index, peak.chance_index)
        estimate = f"the peak modulation index of {part.lfp.name} in {part.condition}"
        terms = np.stack([sums, counts], axis=1)
        yield from check_influence(estimate, seconds, terms, _index, least_change, loud)


def _by_second(recording: str, part: InCondition, times_s: Array) -> tuple[Units, Array]:
    """The seconds of the file that these times fall in, and each time's place among them."""
    whole_seconds = part.signal.times_in_whole_s(times_s).astype(int)
    onsets_s, second = np.unique(whole_seconds, return_inverse=True)
    return Units.in_time(recording, "second", onsets_s), second


def _index(sums: Array) -> Array:
    return modulation_index(sums[:, 0] / sums[:, 1])
