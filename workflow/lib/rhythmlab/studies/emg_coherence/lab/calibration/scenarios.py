"""This mode's tests and intervals, and the experiments that they face."""

from dataclasses import replace
from functools import partial

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.design.contrasts import PAIRED
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment, Probe, Scenario, interval
from rhythmlab.studies.experiments import (
    continuous_row,
    design_probes,
    wandering,
    with_small_artefacts,
)

_SFREQ = 100
_N_CORTICAL = 6
_BOUT_S = 10
_N_BOUTS = 8
_PARAMS = {
    "lfp_channels": "all",
    "emg_is_envelope": True,
    "lowpass_hz": None,
    "coherence_band_hz": (15, 30),
    "n_permutations": N_RESAMPLES,
    "n_surrogates": N_RESAMPLES,
}


def caps(rng: np.random.Generator, *, magnitude: float = 0) -> Experiment:
    """Narrow rhythms, which neighbours share. With no coherence, all wax and wane together too."""

    def density(freqs_hz: Array) -> Array:
        return np.asarray(one_over_f(freqs_hz) + 2 * np.exp(-2 * (freqs_hz - 20) ** 2))

    labels = ["a", "a", "a", "b"] * (_N_BOUTS // 4)
    events = events_frame([_BOUT_S * n for n in range(_N_BOUTS)], [_BOUT_S] * _N_BOUTS, labels)
    names = [*(f"c{n}" for n in range(_N_CORTICAL)), "EMG1", "EMG2"]
    rows = []
    for number in range(7):
        data = shaped_noise((len(names), _N_BOUTS * _BOUT_S * _SFREQ), _SFREQ, density, rng)
        # Each cortical channel picks up its neighbour, and the first locks to the last muscle.
        data[1:_N_CORTICAL] += data[: _N_CORTICAL - 1].copy()
        data[0] = magnitude * data[-1] + (1 - magnitude**2) ** 0.5 * data[0]
        if not magnitude:
            gain = np.exp(0.3 * wandering(data.shape[1], rng))
            data = with_small_artefacts(data * gain, _SFREQ, rng)
        cells = {"recording": f"s{number}"}
        rows.append(continuous_row(cells, data, _SFREQ, names, "misc", events=events))
    return Experiment(rows, _PARAMS)


_ANYWHERE = Probe(
    "Any pair and frequency: blocks turned",
    "added",
    "",
    "coherence",
    "p_corrected",
    any_in=("recording", "condition"),
)
SCENARIOS = (
    Scenario(
        "unrelated",
        "7 subjects with 6 channels and 2 muscles, whose unrelated 20 Hz rhythms wax and wane "
        "together, with small artefacts; 60 s against 20 s",
        caps,
        ("collect", "compare"),
        (
            _ANYWHERE,
            replace(_ANYWHERE, table="peaks", test="Any pair's peak: blocks turned"),
            Probe(
                "One pair and frequency: over blocks",
                "added",
                "freq_hz in (20, 35)",
                "coherence",
                use_instead=_ANYWHERE.test,
            ),
            *design_probes(PAIRED),
            interval("Means over subjects: t", "added", r".*\.band_coherence", truth=0),
        ),
        0.4,
    ),
    Scenario(
        "steady",
        "The same with steady signals, and one pair whose |C| is 0.4",
        partial(caps, magnitude=0.4),
        ("collect",),
        (
            interval(
                "|C|: jackknife of blocks",
                "added",
                "lfp == 'c0' and emg == 'EMG2' and freq_hz in (20, 35)",
                table="coherence",
                column="magnitude_ci_low",
                truth=0.4,
            ),
        ),
        0.2,
    ),
)
