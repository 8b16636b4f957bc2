"""Three ways for beta to wax and wane, to see which of them the analysis of lags tells apart."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.noise import one_over_f, shaped_noise

SFREQ = 250
MECHANISM_NAMES = ("amplitude modulation", "bursty generator", "1/f noise")
_N_TRIALS = 200
_BURSTS_PER_S = 2
_SD_S = 0.06
_FREQ_HZ = 21
_PEAK = 5.0
_SUSTAINED_SHARE = 0.25
"""Of a burst's peak: what is left of the modulated rhythm between bursts."""


def simulate_mechanism(name: str, rng: np.random.Generator) -> Array:
    """Trials × samples. The two mechanisms share their bursts' envelopes, and differ in phase."""
    trials = shaped_noise((_N_TRIALS, SFREQ), SFREQ, one_over_f, rng)
    times_s = np.arange(SFREQ) / SFREQ
    if name == "1/f noise":
        return trials
    trial = np.repeat(np.arange(_N_TRIALS), rng.poisson(_BURSTS_PER_S, _N_TRIALS))
    centres_s = rng.random((len(trial), 1))
    envelopes = np.exp(-0.5 * ((times_s - centres_s) / _SD_S) ** 2)

    def carriers(count: int) -> Array:
        """That many sinusoids, each with a random phase."""
        return _PEAK * np.cos(2 * np.pi * (_FREQ_HZ * times_s + rng.random((count, 1))))

    if name == "bursty generator":
        np.add.at(trials, trial, envelopes * carriers(len(trial)))
    else:
        sustained = carriers(_N_TRIALS)
        trials += _SUSTAINED_SHARE * sustained
        np.add.at(trials, trial, envelopes * sustained[trial])
    return trials
