"""Sessions of four electrodes, with only the links between spikes and LFP that are asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.open import HeldRow
from rhythmlab.io.recording import Trials
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.scenarios import N_RESAMPLES, Experiment
from rhythmlab.studies.experiments import trials_row, wandering, with_small_artefacts

_SFREQ = 160
_START_S = -0.5
_NAMES = ["e1", "e2", "e3", "e4"]
_PLACES = pd.DataFrame({"x": [0.0, 1, 3, 4], "y": 0.0, "z": 0.0}, _NAMES)
_CORRECT_SHARE = 0.75
_PARAMS = {
    "trial_s": (0, 0.5),
    "baseline_s": (0, 0.5),
    "delay_s": (0, 0.5),
    "fmax_hz": 36,
    "filter_hz": None,
    "min_trials": 20,
    "information_p": 1,
    "chance": _CORRECT_SHARE,
    "n_replacements": 39,
    **dict.fromkeys(("n_permutations", "n_bootstraps", "n_rate_permutations"), N_RESAMPLES),
}


@dataclass(frozen=True)
class Model:
    n_sessions: int = 3
    tuning: tuple[float, float] = (0.5, 0.5)
    """How far each object moves the rate."""
    locking: float = 0
    coding: float = 0
    """How deeply the two phases together modulate information, which peaks at phase 0."""
    order_rad: float = 0
    """How much later the second object's information peaks."""
    scatter_rad: float = 0
    """Each session turns each object's best phase at random, by up to this."""
    coupling: float = 0
    is_rough: bool = False
    """Bursts of spikes, a drifting rate and 1/f noise that sites share, and small artefacts."""


def sessions(model: Model, rng: np.random.Generator) -> Experiment:
    return Experiment(
        [_session(f"s{number}", model, rng) for number in range(model.n_sessions)], _PARAMS
    )


def mismatched(rng: np.random.Generator, recorded: Sequence[HeldRow]) -> Experiment:
    """Each LFP takes its trials in an order of its own, so that none meets its own spikes."""
    (row,) = recorded
    trials = row.recording
    assert isinstance(trials, Trials)
    n_trials, n_channels = trials.data.shape[:2]
    shifts = rng.choice(np.arange(1, n_trials), n_channels, replace=False)
    shifted = [
        np.roll(trials.data[:, channel], shift, axis=0) for channel, shift in enumerate(shifts)
    ]
    data = np.stack(shifted, axis=1)
    start_s = rng.uniform(0.5, 1.5)
    times = dict.fromkeys(("trial_s", "baseline_s", "delay_s"), (start_s, start_s + 1))
    params = _PARAMS | times | {"max_sfreq_hz": 200, "min_rate_hz": 0}
    return Experiment([HeldRow({"recording": "a"}, replace(trials, data=data))], params)


def _session(name: str, model: Model, rng: np.random.Generator) -> HeldRow:
    n_trials = int(rng.integers(100, 140))
    trial_samples = round(1.5 * _SFREQ)
    n_samples = n_trials * trial_samples
    slow = _rhythm(3, n_samples, rng)
    fast = _rhythm(32, n_samples, rng)
    noise = shaped_noise((5, n_samples), _SFREQ, one_over_f, rng)
    shared_noise, site_noise = noise[0], noise[1:]
    rhythms = 2 * slow.real + fast.real * (1 + model.coupling * np.cos(np.angle(slow)))
    if model.is_rough:
        lfp = rhythms + 0.5 * (0.95 * shared_noise + 0.3 * site_noise)
        lfp = with_small_artefacts(lfp, _SFREQ, rng)
    else:
        lfp = rhythms + 0.5 * site_noise

    sequences = np.array(list(permutations(range(3), 2)))
    objects = sequences[rng.permutation(n_trials) % len(sequences)]
    phases = np.angle([slow, fast]).reshape(2, n_trials, trial_samples)
    best_rad = np.array([0, model.order_rad]) + model.scatter_rad * rng.uniform(-1, 1, 2)
    drift_size = 0.3 if model.is_rough else 0.0
    drift = np.exp(drift_size * wandering(n_trials, rng))[:, None]
    spikes = [
        _spikes(model, objects, phases, best_rad, drift, rng).assign(electrode=site)
        for site in _NAMES
    ]
    columns = pd.DataFrame(objects.astype(str), columns=["object1", "object2"])
    is_correct = rng.random(n_trials) < _CORRECT_SHARE
    return trials_row(
        {"recording": name, "subject": name},
        lfp.reshape(4, n_trials, trial_samples).swapaxes(0, 1),
        _SFREQ,
        _NAMES,
        tmin=_START_S,
        labels=None,
        electrodes=_PLACES,
        spikes=pd.concat(spikes, ignore_index=True),
        columns=columns.assign(correct=is_correct.astype(float)),
    )


def _rhythm(freq_hz: float, n_samples: int, rng: np.random.Generator) -> Array:
    """An analytic signal, whose real part has unit variance."""
    relative_freqs = np.fft.fftfreq(n_samples, 1 / _SFREQ) / freq_hz
    shape = np.exp(-0.25 * ((relative_freqs - 1) / 0.1) ** 2)
    noise = rng.standard_normal((n_samples, 2)).view(complex)[:, 0]
    return np.asarray(np.fft.ifft(noise * shape / np.linalg.norm(shape), norm="forward"))


def _spikes(
    model: Model,
    objects: Array,
    phases: Array,
    best_rad: Array,
    drift: Array,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """One site's spikes.

    `objects` is trials × 2, `phases` is (slow, fast) × trials × samples, `best_rad` has a phase for
    each object, and `drift` is a column of the trials' gains.
    """
    by_phase = (1 + model.locking * np.cos(phases)).prod(axis=0)
    rate_hz = 40 * rng.lognormal(0, 0.3) * drift * by_phase
    for shown, tuning, peak_rad in zip(objects.T, model.tuning, best_rad, strict=True):
        depth = np.sqrt(1 + model.coding * np.cos(phases - peak_rad).mean(axis=0))
        preference = rng.permutation([-1, 0, 1])[shown, None]
        rate_hz = rate_hz * (1 + tuning * preference * depth)
    trial, sample = np.nonzero(rng.random(rate_hz.shape) < rate_hz / _SFREQ)
    time_s = _START_S + (sample + rng.uniform(-0.45, 0.45, len(sample))) / _SFREQ
    if model.is_rough:
        # Each spike becomes a burst, with 3 ms between its spikes.
        burst_sizes = rng.geometric(0.6, len(trial))
        first_of_burst = np.repeat(burst_sizes.cumsum() - burst_sizes, burst_sizes)
        place_in_burst = np.arange(burst_sizes.sum()) - first_of_burst
        trial = trial.repeat(burst_sizes)
        time_s = time_s.repeat(burst_sizes) + 0.003 * place_in_burst
    return pd.DataFrame({"trial": trial, "time": time_s})
