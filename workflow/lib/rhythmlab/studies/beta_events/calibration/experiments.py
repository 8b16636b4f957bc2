"""Sessions of stored trials, in which beta has no bearing on behaviour unless that is planted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit

from rhythmlab.arrays import Array
from rhythmlab.io.open import HeldRow
from rhythmlab.io.recording import Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.resample import resample
from rhythmlab.scenarios import N_RESAMPLES, Experiment
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.experiments import trials_row, wandering, with_small_artefacts

_SFREQ = 125
_PARAMS = {"n_permutations": N_RESAMPLES, "n_bootstraps": N_RESAMPLES}


def sessions(
    rng: np.random.Generator,
    *,
    n_files: int = 8,
    n_repeats: int = 0,
    fades: bool = False,
    bursts: bool = False,
    artefacts: bool = False,
    rate_effect: float = 0,
) -> Experiment:
    """`n_repeats` of the files are further sessions of the first two subjects."""
    rows = []
    for number in range(n_files):
        n_trials = 400 if fades else int(rng.integers(120, 200))
        signal = shaped_noise((n_trials, _SFREQ), _SFREQ, one_over_f, rng)
        log_odds = np.full(n_trials, np.log(3) if fades else rng.uniform(-0.5, 0.5))
        if fades:
            signal *= np.linspace(1.1, 0.9, n_trials)[:, None]
        if bursts:
            counts = rng.poisson(np.exp(0.5 * wandering(n_trials, rng)))
            _add_bursts(signal, counts, rng)
            log_odds += 0.8 * wandering(n_trials, rng) - rate_effect * (counts - 1)
        if artefacts:
            signal = with_small_artefacts(signal.reshape(1, -1), _SFREQ, rng).reshape(signal.shape)
        subject = number % 2 if number >= n_files - n_repeats else number
        cells = {"recording": f"r{number}", "subject": f"s{subject}"}
        rows.append(_row(cells, signal, rng.random(n_trials) < expit(log_odds)))
    return Experiment(rows, _PARAMS)


def features_swapped(rng: np.random.Generator) -> Experiment:
    def swap(tables: dict[str, pd.DataFrame]) -> None:
        names = list(EVENT_FEATURES)
        tables["trials"] = pd.concat(
            own.rename(columns=dict(zip(names, rng.permutation(names), strict=True)))
            for _, own in tables["trials"].groupby("recording")
        )

    return replace(sessions(rng, bursts=True), after={"collect": swap})


def relabelled(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    rows = []
    for row in recorded:
        own = row.recording
        assert isinstance(own, Trials)
        signal = rng.permutation(resample(own.data[:, 0], own.sfreq, _SFREQ)[0])
        rows.append(_row({"recording": row["recording"]}, signal, rng.random(len(signal)) < 0.5))
    return Experiment(rows, _PARAMS)


def _row(cells: Row, signal: Array, is_hit: Array) -> HeldRow:
    labels = tuple(np.where(is_hit, "hit", "miss").tolist())
    return trials_row(cells, signal[:, None], _SFREQ, ["SI"], tmin=-1.0, labels=labels)


def _add_bursts(signal: Array, counts: Array, rng: np.random.Generator) -> None:
    centre_s, freq_hz, phase = rng.uniform([0, 17, 0], [1, 26, 2 * np.pi], (counts.sum(), 3)).T[
        ..., None
    ]
    lag_s = np.arange(_SFREQ) / _SFREQ - centre_s
    waves = 3.5 * np.exp(-0.5 * (lag_s / 0.045) ** 2) * np.cos(2 * np.pi * freq_hz * lag_s + phase)
    np.add.at(signal, np.repeat(np.arange(len(counts)), counts), waves)
