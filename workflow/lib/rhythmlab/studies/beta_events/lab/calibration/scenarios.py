"""This mode's tests and intervals, and the experiments that they face."""

from functools import partial

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.design.contrasts import INDEPENDENT, INTERACTION, PAIRED, SCORE
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment, Probe, Scenario, interval
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS
from rhythmlab.studies.beta_events.simulation.bursts import burst_train
from rhythmlab.studies.experiments import continuous_row, design_probes, wandering

_SFREQ, _BOUT_S, _CHANNELS = 125, 10, ("a", "b", "c")
_PARAMS = {"task": CONTINUOUS, "n_permutations": N_RESAMPLES, "surrogate_s": 0}


def clinic(rng: np.random.Generator, *, extra_per_s: float = 0) -> Experiment:
    """Nine controls, and five patients who are older, vary more, and score higher.

    Bursts grow more frequent with age. `extra_per_s` gives the patients more on one channel.
    """
    rows, n_samples = [], 4 * _BOUT_S * _SFREQ
    for number in range(14):
        is_patient, labels = number >= 9, rng.permutation(["rest", "task"] * 2).tolist()
        age = rng.normal(55 + 10 * is_patient, 8)
        per_s = max(0.6 + 0.015 * (age - 60) + rng.normal(0, 0.05 + 0.1 * is_patient), 0)
        data = shaped_noise((len(_CHANNELS), n_samples), _SFREQ, one_over_f, rng)
        for trace, own in zip(data, (per_s + extra_per_s * is_patient, per_s, 0), strict=True):
            times_s = rng.uniform(0.3, 4 * _BOUT_S - 0.3, rng.poisson(own * 4 * _BOUT_S))
            trace += burst_train(times_s, n_samples, _SFREQ, 25, rng)
        data[-1] *= rng.random() > 0.15  # a channel that some lack
        cells = {"recording": f"s{number}", "group": "ab"[is_patient], "age": f"{age:.0f}"}
        cells["score"] = f"{10 * is_patient + age / 5 + rng.exponential(5):.1f}"
        events = events_frame([_BOUT_S * bout for bout in range(4)], [_BOUT_S] * 4, labels)
        data *= np.exp(0.1 * wandering(n_samples, rng))
        rows.append(continuous_row(cells, data, _SFREQ, _CHANNELS, "misc", events=events))
    return Experiment(
        rows, _PARAMS | {"conditions": ["rest", "task"], "covariates": ["age"], "scores": ["score"]}
    )


def noise(rng: np.random.Generator) -> Experiment:
    def density(freqs_hz: Array) -> Array:
        return np.asarray(
            one_over_f(freqs_hz, 1.5)
            + np.exp(-0.5 * (freqs_hz - 10) ** 2)
            + 0.1 * np.exp(-0.125 * (freqs_hz - 20) ** 2)
        )

    signals = shaped_noise((6, 2, 60 * _SFREQ), _SFREQ, density, rng)
    rows = [
        continuous_row({"recording": f"s{n}"}, own, _SFREQ, _CHANNELS[:2], "misc")
        for n, own in enumerate(signals)
    ]
    return Experiment(rows, _PARAMS | {"surrogate_s": 60})


_STAGES = ("collect", "compare")
SCENARIOS = (
    Scenario(
        "clinic",
        "9 controls and 5 patients in two conditions. The patients are older, vary more and score "
        "higher, and only age changes the bursts",
        clinic,
        _STAGES,
        design_probes(PAIRED, INDEPENDENT, INTERACTION, SCORE),
        0.4,
    ),
    Scenario(
        "noise",
        "6 subjects with 60 s of Gaussian noise that has alpha and beta peaks",
        noise,
        _STAGES,
        (
            interval("Bursts beyond chance: t", "added", r".*\.beyond_chance_per_s", truth=0),
            interval(
                "Means over subjects: t",
                "added",
                r".*\.(events_per_s|time_in.*|power_fom|duration_s|fspan_hz)",
            ),
        ),
        0.6,
    ),
    Scenario(
        "planted",
        "9 controls and 5 older patients, who have 0.8 more bursts a second on one channel",
        partial(clinic, extra_per_s=0.8),
        _STAGES,
        (
            Probe(
                "Groups at equal age: maximum t",
                "added",
                "design == 'independent' and channel == 'a' and measure == 'events_per_s'",
                "comparisons",
                "p_corrected",
            ),
        ),
        0.1,
        is_planted=True,
    ),
)
