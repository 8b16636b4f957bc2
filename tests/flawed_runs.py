"""Each mode's main result on one small simulation, clean or with flaws planted in it."""

import tempfile
from dataclasses import dataclass
from functools import cache

import numpy as np

from rhythmlab.errors import InputError
from rhythmlab.studies.flaws import flaws_found
from rhythmlab.studies.spec import AGAIN, modes
from support import Bench

QUICK = {"n_permutations": 100}
PHASE = {"min_trials": 20, "fmax_hz": 64, "n_rate_permutations": 100, "n_replacements": 10}


def _beta(bench):
    counts = bench.run("collect").table("trials").query("recording == 'sim01'")["n_events"]
    return counts.mean(), counts.sem()


def _eeg(bench):
    row = bench.run("collect").table("coherence").iloc[0]
    return row["debiased_coherence"], (row["ci_high"] - row["ci_low"]) / (2 * 1.96)


def _emg(bench):
    row = bench.run("spectra").table("peaks").query("condition == 'reward_a'").iloc[:1]
    return row["debiased_magnitude"].item(), row["magnitude_sd"].item()


def _ecog(bench):
    table = bench.run("maps").table("activation").query("condition == 'movement'")
    focus = bench.truth("s1_movement")["foci"]["hand"]
    row = table[table["electrode"] == focus].query("trial_type == 'hand' and band == 'hfb'")
    value = _first(row["activation"])
    n = _first(row["n_task"] + row["n_rest"])
    return value, 2 * abs(value) ** 0.5 * (1 - abs(value)) / n**0.5


def _phase(bench):
    table = bench.run("synchrony").table("pair_synchrony")
    own = table.query("distance == 'near' and period == 'trial' and freq_hz == 32")
    return own["plv"].mean(), (2 * own["n_spikes"].sum()) ** -0.5


def _bursts(bench):
    row = (
        bench.run("collect")
        .table("event_rates")
        .query("recording == 'control01' and channel == 'C3'")
    )
    return _first(row["events_per_s"]), _first(row["n_events"] ** 0.5 / row["analysed_s"])


def _cap(bench):
    row = bench.run("collect").table("coherence").query("pair == 'F3--F4'")
    coherence = _first(row["coherence"])
    return coherence, (1 - coherence) * (2 * coherence / _first(row["n_epochs"] / 2)) ** 0.5


def _grip(bench):
    peaks = bench.run("collect").table("coherence").query("condition == 'hold' and freq_hz == 21")
    row = peaks[(peaks["lfp"] == "C3") & peaks["emg"].str.contains("right", case=False)]
    return _first(row["magnitude"]), _first(row["magnitude_sd"])


def _roaming(bench):
    units = bench.run("collect").table("units").dropna(subset="plv")
    locked = units[units["unit"].isin(["peak", "trough"])]
    return locked["plv"].mean(), (2 * locked["n_spikes"].mean()) ** -0.5


def _first(values):
    return values.iloc[0] if len(values) else np.nan


# By mode: what its result is, its simulation, its params, and the result with its sampling error.
RUNS = {
    "beta_events": (
        "events a trial",
        {"task": "human_attention", "n_recordings": 1, "n_trials": 120},
        {"selection": "all"},
        _beta,
    ),
    "eeg_coherence": ("theta coherence", {"n_per_group": 1}, {"pairs": ["F4-C4--F3-C3"]}, _eeg),
    "emg_coherence": ("rewarded |C|", {"n_recordings": 1, "sfreq": 5000}, QUICK, _emg),
    "ecog_activation": (
        "activation at the focus",
        {"n_subjects": 1, "n_with_feedback": 0, "n_cues": 10, "high_increase": 1},
        {},
        _ecog,
    ),
    "phase_coding": (
        "PLV at 32 Hz",
        {"n_sites": 2, "n_trials": 48, "rate_hz": 30, "locking": 0.5},
        QUICK | PHASE,
        _phase,
    ),
    "beta_events/lab": (
        "bursts a second",
        {"task": "continuous", "n_per_group": 1, "duration_s": 90},
        {"surrogate_s": 0, "covariates": []},
        _bursts,
    ),
    "eeg_coherence/lab": (
        "theta coherence",
        {"n_per_group": 1, "duration_s": 120},
        {"channels": ["F3", "F4", "C3", "C4", "P3", "P4"]},
        _cap,
    ),
    "emg_coherence/lab": (
        "|C| in the hold",
        {"n_recordings": 1},
        {"lfp_channels": "all", "n_surrogates": 100},
        _grip,
    ),
    "phase_coding/lab": (
        "PLV at the peak",
        {"task": "continuous", "n_recordings": 1, "duration_s": 80},
        {"fmin_hz": 4, "fmax_hz": 64, "n_shifts": 20, "phase_hz": [8], "amplitude_hz": [80]},
        _roaming,
    ),
}


@dataclass(frozen=True)
class Outcome:
    value: float
    error: float
    is_found: bool
    """Whether the screening listed every flaw that was planted."""
    messages: str
    """The warnings, or the error."""
    n_stretches: int = 0


@cache
def outcome(study, kind=None, size=None, *, screen=True):
    _, simulate, params, result = RUNS[study]
    flaws = {"flaws": {kind: size} if kind else {}}
    with tempfile.TemporaryDirectory() as folder:
        try:
            bench = Bench(
                folder, modes()[study].name, simulate=simulate | flaws, params=params, screen=screen
            )
            first = next(iter(bench.dataset.rows))
            value, error = result(bench.only(first, first + AGAIN).analyze())
        except InputError as refusal:
            return Outcome(np.nan, np.nan, True, str(refusal))
        bench.run("influence")
        truth = {name: bench.truth(name) for name in bench.dataset.rows}
        found = [*flaws_found(truth, bench.table("exclusions"), bench.table("screening"))]
        is_found = all(row.value == 100 for row in found)
        return Outcome(
            value, error, is_found, bench.said, bench.table("screening")["n_stretches"].sum()
        )


def fits(study, kind):
    simulation = modes()[study].simulation.model_validate(RUNS[study][1])
    return kind not in simulation.unplantable()
