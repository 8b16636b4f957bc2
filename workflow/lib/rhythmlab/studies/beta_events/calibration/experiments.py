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
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES, TRIAL_KEY
from rhythmlab.studies.experiments import (
    continuous_row,
    trials_row,
    wandering,
    with_small_artefacts,
)

_SFREQ = 125
_PARAMS = {
    **dict.fromkeys(("n_permutations", "n_bootstraps", "n_trimmings"), N_RESAMPLES),
    "sweep_thresholds": (2, 3, 4, 6),
}


def sessions(
    rng: np.random.Generator,
    *,
    n_files: int = 8,
    n_repeats: int = 0,
    fades: bool = False,
    run_trials: int = 0,
    bursts: bool = False,
    artefacts: bool = False,
    rate_effect: float = 0,
) -> Experiment:
    """`n_repeats` of the files are further sessions of the first two subjects.

    With `run_trials`, the conditions take turns in runs of that length while the gain settles.
    """
    rows = []
    for number in range(n_files):
        n_trials = 400 if fades else int(rng.integers(120, 200))
        signal = shaped_noise((n_trials, _SFREQ), _SFREQ, one_over_f, rng)
        log_odds = np.full(n_trials, np.log(3) if fades else rng.uniform(-0.5, 0.5))
        if fades:
            signal *= np.linspace(1.1, 0.9, n_trials)[:, None]
        if run_trials:
            signal *= 1 + 0.6 * np.exp(-np.linspace(0, 2, n_trials))[:, None]
            is_odd_run = np.arange(n_trials) // run_trials % 2
            log_odds = np.where(is_odd_run, np.inf, -np.inf)
        if bursts:
            counts = rng.poisson(np.exp(0.5 * wandering(n_trials, rng)))
            _add_bursts(signal, counts, rng)
            log_odds += 0.8 * wandering(n_trials, rng) - rate_effect * (counts - 1)
        if artefacts:
            signal = with_small_artefacts(signal.reshape(1, -1), _SFREQ, rng).reshape(signal.shape)
        is_repeat = number >= n_files - n_repeats
        subject = number % 2 if is_repeat else number
        cells = {"recording": f"r{number}", "subject": f"s{subject}"}
        is_hit = rng.random(n_trials) < expit(log_odds)
        rows.append(_row(cells, signal, is_hit))
    return Experiment(rows, _PARAMS)


def features_swapped(rng: np.random.Generator) -> Experiment:
    """The event features swap names at random in each recording, so that none can lead."""

    def swap(tables: dict[str, pd.DataFrame]) -> None:
        names = list(EVENT_FEATURES)
        swapped = []
        for _, trials in tables["trials"].groupby("recording"):
            new_names = dict(zip(names, rng.permutation(names), strict=True))
            swapped.append(trials.rename(columns=new_names))
        tables["trials"] = pd.concat(swapped)

    return replace(sessions(rng, bursts=True), after={"collect": swap})


def poisson_events(rng: np.random.Generator) -> Experiment:
    """No signal gives these, since a wavelet cannot part close events and splits long ones."""

    def redraw(tables: dict[str, pd.DataFrame]) -> None:
        trials = tables["trials"]
        trials["n_events"] = rng.poisson(1.35, len(trials))
        events = trials.loc[trials.index.repeat(trials["n_events"]), [*TRIAL_KEY, "label"]]
        events["time_s"] = -rng.random(len(events))
        tables["events"] = events.sort_values([*TRIAL_KEY, "time_s"], ignore_index=True)

    return replace(sessions(rng), after={"collect": redraw})


def mouse_sessions(rng: np.random.Generator) -> Experiment:
    """A third of the trials have no stimulus, and a quarter of those a lick."""
    rows = []
    onsets_s = 2.0 * np.arange(1, 151)
    for number in range(6):
        signal = shaped_noise((1, 302 * _SFREQ), _SFREQ, one_over_f, rng)
        signal *= np.exp(0.2 * wandering(signal.shape[1], rng))
        amplitude = rng.random(len(onsets_s))
        is_catch = rng.random(len(onsets_s)) <= 1 / 3
        amplitude[is_catch] = 0
        has_lick = rng.random(len(onsets_s)) < 0.25 + 0.7 * amplitude
        licks_s = 0.3 + onsets_s[has_lick]
        stimuli = pd.DataFrame(
            {"onset": onsets_s, "trial_type": "stimulus", "amplitude": amplitude}
        )
        licks = pd.DataFrame({"onset": licks_s, "trial_type": "lick"})
        events = pd.concat([stimuli, licks]).assign(duration=0.0)
        events = events.sort_values("onset", ignore_index=True)
        cells = {"recording": f"r{number}"}
        rows.append(continuous_row(cells, signal, _SFREQ, ["LFP"], "misc", events=events))
    return Experiment(
        rows, _PARAMS | {"task": "mouse_detection", "fmax_hz": 60, "amplitude_bins": 3}
    )


def relabelled(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    """Real trials in a random order, with outcomes drawn at random."""
    rows = []
    for row in recorded:
        trials = row.recording
        assert isinstance(trials, Trials)
        resampled = resample(trials.data[:, 0], trials.sfreq, _SFREQ)[0]
        signal = rng.permutation(resampled)
        is_hit = rng.random(len(signal)) < 0.5
        rows.append(_row({"recording": row["recording"]}, signal, is_hit))
    return Experiment(rows, _PARAMS)


def _row(cells: Row, signal: Array, is_hit: Array) -> HeldRow:
    labels = tuple(np.where(is_hit, "hit", "miss").tolist())
    return trials_row(cells, signal[:, None], _SFREQ, ["SI"], tmin=-1.0, labels=labels)


def _add_bursts(signal: Array, counts: Array, rng: np.random.Generator) -> None:
    """Add to `signal`, which is trials × samples, as many bursts as `counts` gives each trial."""
    draws = rng.uniform([0, 17, 0], [1, 26, 2 * np.pi], (counts.sum(), 3))
    centre_s, freq_hz, phase_rad = draws.T[..., None]  # each is bursts × 1
    lag_s = np.arange(_SFREQ) / _SFREQ - centre_s
    envelopes = 3.5 * np.exp(-0.5 * (lag_s / 0.045) ** 2)
    waves = envelopes * np.cos(2 * np.pi * freq_hz * lag_s + phase_rad)
    trial = np.repeat(np.arange(len(counts)), counts)
    np.add.at(signal, trial, waves)
