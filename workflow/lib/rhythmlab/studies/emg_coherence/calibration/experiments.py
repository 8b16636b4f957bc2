"""Subjects whose two conditions lock equally, unless a difference is planted."""

from collections.abc import Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.open import HeldRow
from rhythmlab.io.tables.events import events_frame
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment
from rhythmlab.studies.experiments import (
    continuous_row,
    resting_eeg,
    wandering,
    with_small_artefacts,
)

_SFREQ = 100
_N_SUBJECTS = 6
_PARAMS = {
    "emg_is_envelope": True,
    "lowpass_hz": None,
    "lfp_highpass_hz": None,
    "rewarded": ["reward"],
    "n_permutations": N_RESAMPLES,
}


def subjects(
    rng: np.random.Generator,
    *,
    magnitude: float,
    ratio: float = 1,
    n_files: int = 1,
    n_subjects: int = _N_SUBJECTS,
    drifts: bool = False,
    slows: bool = False,
) -> Experiment:
    """Bouts of 12 s without reward and 4 s with it. With several files, only the first has reward.

    With `slows`, the rewarded rhythm is at 7.5 Hz, and the LFP is 1/f noise throughout.
    """
    rows = []
    for subject, file in product(range(n_subjects), range(n_files)):
        events = _bouts(6, has_reward=True) if file == 0 else _bouts(2, has_reward=False)
        bout_samples = _SFREQ * events["duration"].astype(int)
        is_rewarded = (events["trial_type"] == "reward").to_numpy().repeat(bout_samples)
        emg, unrelated = shaped_noise((2, len(is_rewarded)), _SFREQ, partial(_rhythm, 9), rng)
        gamma = magnitude * np.where(is_rewarded, ratio, 1)  # |C| at each sample
        lfp = gamma * emg + (1 - gamma**2) ** 0.5 * unrelated
        if slows:
            slower = shaped_noise(emg.shape, _SFREQ, partial(_rhythm, 7.5), rng)
            emg = np.where(is_rewarded, slower, emg)
            lfp = shaped_noise(emg.shape, _SFREQ, one_over_f, rng)
        if drifts:
            gain = np.exp(0.3 * wandering(len(lfp), rng)) * np.linspace(1.2, 0.8, len(lfp))
            lfp = with_small_artefacts((lfp * gain)[None], _SFREQ, rng)[0]
        cells = {"recording": f"s{subject}_{file}", "subject": f"s{subject}"}
        rows.append(_row(cells, emg, lfp, events))
    return Experiment(rows, _PARAMS)


def strangers(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    """The resting EEG of two different people stands in for the EMG and the LFP."""
    traces = resting_eeg(recorded, _SFREQ)
    events = _bouts(6, has_reward=True)
    n_samples = round(events["duration"].sum() * _SFREQ)
    rows = []
    for number in range(_N_SUBJECTS):
        pieces = []
        for subject in rng.choice(len(traces["O1"]), 2, replace=False):
            electrode = rng.choice(["O1", "O2", "P3", "P4"])
            trace = traces[electrode][subject]
            start = rng.integers(len(trace) - n_samples)
            pieces.append(trace[start : start + n_samples])
        emg, lfp = pieces
        rows.append(_row({"recording": f"s{number}"}, emg, lfp, events))
    return Experiment(rows, _PARAMS)


def _row(cells: Row, emg: Array, lfp: Array, events: pd.DataFrame) -> HeldRow:
    data = np.array([emg, lfp])
    return continuous_row(cells, data, _SFREQ, ["EMG", "LFP"], "misc", events=events)


def _bouts(n_blocks: int, *, has_reward: bool) -> pd.DataFrame:
    durations_s = np.tile([12, 4], n_blocks)
    onsets_s = durations_s.cumsum() - durations_s
    labels = ["none", "reward" if has_reward else "none"] * n_blocks
    return events_frame(onsets_s.tolist(), durations_s.tolist(), labels)


def _rhythm(peak_hz: float, freqs_hz: Array) -> Array:
    """The power density of a rhythm on a 1/f background."""
    return np.asarray(one_over_f(freqs_hz) + 5 * np.exp(-0.5 * (freqs_hz - peak_hz) ** 2))
