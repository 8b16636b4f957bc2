"""This mode's tests and intervals, and the experiments that they face."""

from functools import partial
from typing import NamedTuple

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.design.contrasts import INDEPENDENT, INTERACTION, PAIRED, SCORE
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment, Probe, Scenario, interval
from rhythmlab.studies.beta_events.lab.params import CONTINUOUS
from rhythmlab.studies.beta_events.simulation.bursts import burst_train
from rhythmlab.studies.experiments import continuous_row, design_probes, wandering

_SFREQ = 125
_N_BOUTS = 4
_BOUT_S = 10
_CHANNELS = ("a", "b", "c")
_PARAMS = {"task": CONTINUOUS, "n_permutations": N_RESAMPLES, "surrogate_s": 0}


class _Person(NamedTuple):
    """What a group's subjects are drawn from."""

    group: str
    mean_age: float
    rate_sd_per_s: float
    extra_score: float


_CONTROL = _Person("a", mean_age=55, rate_sd_per_s=0.05, extra_score=0)
_PATIENT = _Person("b", mean_age=65, rate_sd_per_s=_CONTROL.rate_sd_per_s + 0.1, extra_score=10)


def clinic(rng: np.random.Generator, *, extra_per_s: float = 0) -> Experiment:
    """Nine controls, and five patients who are older, vary more, and score higher.

    Bursts grow more frequent with age. `extra_per_s` gives the patients more on one channel.
    """
    duration_s = _N_BOUTS * _BOUT_S
    n_samples = duration_s * _SFREQ
    onsets_s = [_BOUT_S * bout for bout in range(_N_BOUTS)]
    rows = []
    for number in range(14):
        is_patient = number >= 9
        person = _PATIENT if is_patient else _CONTROL
        labels = rng.permutation(["rest", "task"] * (_N_BOUTS // 2)).tolist()
        age = rng.normal(person.mean_age, 8)
        per_s = max(0.6 + 0.015 * (age - 60) + rng.normal(0, person.rate_sd_per_s), 0)
        first_channel_per_s = per_s + extra_per_s if is_patient else per_s

        data = shaped_noise((len(_CHANNELS), n_samples), _SFREQ, one_over_f, rng)
        for trace, bursts_per_s in zip(data, (first_channel_per_s, per_s, 0), strict=True):
            n_bursts = rng.poisson(bursts_per_s * duration_s)
            times_s = rng.uniform(0.3, duration_s - 0.3, n_bursts)
            trace += burst_train(times_s, n_samples, _SFREQ, 25, rng)
        if rng.random() <= 0.15:  # a channel that some lack
            data[-1] *= 0
        score = person.extra_score + age / 5 + rng.exponential(5)
        data *= np.exp(0.1 * wandering(n_samples, rng))

        cells = {
            "recording": f"s{number}",
            "group": person.group,
            "age": f"{age:.0f}",
            "score": f"{score:.1f}",
        }
        events = events_frame(onsets_s, [_BOUT_S] * _N_BOUTS, labels)
        rows.append(continuous_row(cells, data, _SFREQ, _CHANNELS, "misc", events=events))
    return Experiment(
        rows, _PARAMS | {"conditions": ["rest", "task"], "covariates": ["age"], "scores": ["score"]}
    )


def noise(rng: np.random.Generator) -> Experiment:
    """Six subjects with Gaussian noise, whose spectrum has alpha and beta peaks."""

    def density(freqs_hz: Array) -> Array:
        alpha = np.exp(-0.5 * (freqs_hz - 10) ** 2)
        beta = 0.1 * np.exp(-0.125 * (freqs_hz - 20) ** 2)
        return np.asarray(one_over_f(freqs_hz, 1.5) + alpha + beta)

    signals = shaped_noise((6, 2, 60 * _SFREQ), _SFREQ, density, rng)
    rows = [
        continuous_row({"recording": f"s{number}"}, data, _SFREQ, _CHANNELS[:2], "misc")
        for number, data in enumerate(signals)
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
