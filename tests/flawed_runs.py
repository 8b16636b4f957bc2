"""Each study's main result on one small simulation, clean or with flaws planted in it."""

import tempfile
from dataclasses import dataclass
from functools import cache

import numpy as np

from rhythmlab.errors import InputError
from rhythmlab.studies.flaws import flaws_found
from rhythmlab.studies.spec import studies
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
    own = table[table["electrode"] == focus].query("trial_type == 'hand' and band == 'hfb'")
    if own.empty:
        return np.nan, np.nan
    value, n = own["activation"].item(), (own["n_task"] + own["n_rest"]).item()
    return value, 2 * abs(value) ** 0.5 * (1 - abs(value)) / n**0.5


def _phase(bench):
    table = bench.run("synchrony").table("pair_synchrony")
    own = table.query("distance == 'near' and period == 'trial' and freq_hz == 32")
    return own["plv"].mean(), (2 * own["n_spikes"].sum()) ** -0.5


# By study: what its result is, its simulation, its params, and the result with its sampling error.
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
            bench = Bench(folder, study, simulate=simulate | flaws, params=params, screen=screen)
            value, error = result(bench.analyze())
        except InputError as refusal:
            return Outcome(np.nan, np.nan, True, str(refusal))
        bench.run("robustness")
        truth = {name: bench.truth(name) for name in bench.dataset.rows}
        found = [*flaws_found(truth, bench.table("exclusions"), bench.table("screening"))]
        is_found = all(row.value == 100 for row in found)
        return Outcome(
            value, error, is_found, bench.said, bench.table("screening")["n_stretches"].sum()
        )


def fits(study, kind):
    simulation = studies()[study].simulation.model_validate(RUNS[study][1])
    return kind not in simulation.unplantable()
