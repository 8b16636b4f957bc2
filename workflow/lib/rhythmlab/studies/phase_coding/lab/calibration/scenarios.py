"""This mode's tests and intervals, and the experiments that they face."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from rhythmlab.design.contrasts import PAIRED
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment, Probe, Scenario
from rhythmlab.studies.experiments import (
    continuous_row,
    design_probes,
    wandering,
    with_small_artefacts,
)
from rhythmlab.studies.phase_coding.lab.simulation.roaming import (
    fire,
    gamma,
    in_bursts,
    wandering_phase,
)

_SFREQ = 250
_DURATION_S = 80
_PARAMS = {
    "lfp_channels": ["lfp"],
    "fmin_hz": 4,
    "fmax_hz": 32,
    "phase_hz": [4, 6, 8, 10],
    "amplitude_hz": [50, 65, 80, 95],
    "min_spikes": 20,
    "n_permutations": N_RESAMPLES,
}


def animals(rng: np.random.Generator, *, bout_s: int, plv: float = 0) -> Experiment:
    """Theta, gamma and the units' rhythm all wax and wane with one state. `b` has a third of the
    time, and thrice the rate."""
    n_samples = _DURATION_S * _SFREQ
    onsets_s = np.arange(0, _DURATION_S, bout_s)
    labels = np.resize(["a", "a", "a", "b"], len(onsets_s))
    events = events_frame(onsets_s.tolist(), [bout_s] * len(labels), labels.tolist())
    rate_hz = np.repeat(np.where(labels == "b", 24.0, 8), bout_s * _SFREQ)
    rows = []
    for number in range(7):
        state = np.ones(n_samples) if plv else 1 / (1 + np.exp(-3 * wandering(n_samples, rng)))
        # Three unrelated rhythms at 8 Hz: the LFP's, a unit's, and that of gamma's amplitude.
        theta_rad = wandering_phase(n_samples, _SFREQ, 8, rng)
        unit_rad = wandering_phase(n_samples, _SFREQ, 8, rng)
        envelope_rad = wandering_phase(n_samples, _SFREQ, 8, rng)
        noise = shaped_noise((1, n_samples), _SFREQ, one_over_f, rng)
        fast = gamma(n_samples, _SFREQ, rng) * (1 + 0.5 * np.cos(envelope_rad))
        lfp = noise + state * (3 * np.cos(theta_rad) + fast)

        locked_hz = rate_hz * (1 + 2 * plv * np.cos(theta_rad))
        bursty_s = in_bursts(fire(locked_hz / 4, _SFREQ, rng))
        rhythmic_s = fire(locked_hz * (1 + state * np.cos(unit_rad)), _SFREQ, rng)
        drifting_s = fire(locked_hz * np.exp(wandering(n_samples, rng)), _SFREQ, rng)
        spikes = pd.concat(
            pd.DataFrame({"electrode": f"t{index}", "time": times_s})
            for index, times_s in enumerate((bursty_s, rhythmic_s, drifting_s))
        )
        data = lfp if plv else with_small_artefacts(lfp, _SFREQ, rng)
        rows.append(
            continuous_row(
                {"recording": f"s{number}"},
                data,
                _SFREQ,
                ["lfp"],
                "misc",
                events=events,
                spikes=spikes,
            )
        )
    return Experiment(rows, _PARAMS)


_PART = ("recording", "condition")
_LOCKING = Probe(
    "Locking at any frequency: shifts", "added", "", "locking", any_in=(*_PART, "unit")
)
_COUPLING = Probe(
    "Comodulogram, any cell: shifts", "added", "", "comodulogram", any_in=(*_PART, "electrode")
)
_PROBES = (
    _LOCKING,
    replace(_LOCKING, table="units", test="Locking at its peak: shifts"),
    Probe("Locking at one frequency: shifts", "added", "freq_hz == 8", "locking", "p_uncorrected"),
    _COUPLING,
    replace(_COUPLING, table="coupling_peaks", test="Comodulogram's peak: shifts"),
    Probe(
        "Comodulogram, one cell: shifts",
        "added",
        "phase_hz == 8 and amplitude_hz == 80",
        "comodulogram",
        "p_uncorrected",
    ),
    *design_probes(PAIRED),
)
_UNRELATED = (
    "7 animals with bursty, rhythmic and drifting units, and gamma with an 8 Hz rhythm of its "
    "own; none follows theta, but all wax and wane with it; small artefacts; 60 s against 20 s"
)
SCENARIOS = (
    Scenario(
        "unrelated", _UNRELATED, partial(animals, bout_s=20), ("collect", "compare"), _PROBES, 0.25
    ),
    Scenario(
        "short_spans",
        "The same in bouts of 2 s",
        partial(animals, bout_s=2),
        ("collect", "compare"),
        _PROBES,
        0.25,
    ),
    Scenario(
        "equal_locking",
        "Steady theta, to which the units lock equally in both conditions, at three times the "
        "rate in one",
        partial(animals, bout_s=20, plv=0.3),
        ("collect", "compare"),
        design_probes(PAIRED),
        0.25,
    ),
)
