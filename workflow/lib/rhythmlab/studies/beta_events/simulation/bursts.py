"""The simulator's signal: beta bursts on a 1/f background."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.beta_events.simulation.settings import Planted

_SD_S = 0.045
_WAVELET_CYCLES = 7
_RECENCY_S = 0.3


def draw_bursts(planted: Planted, rate_factor: Array, rng: np.random.Generator) -> pd.DataFrame:
    """Bursts in the second before each stimulus, at a rate that varies between trials."""
    rate = planted.bursts_per_s * rate_factor
    if planted.rate_cv:
        rate = rate * rng.gamma(planted.rate_cv**-2, planted.rate_cv**2, len(rate))
    trial = np.repeat(np.arange(len(rate)), rng.poisson(rate))
    return pd.DataFrame(
        {
            "trial": trial,
            "time_s": rng.uniform(-1, 0, len(trial)),
            "freq_hz": rng.uniform(17, 26, len(trial)),
            "power_fom": planted.burst_fom * rng.lognormal(0, 0.4, len(trial)),
            "phase_rad": rng.uniform(-np.pi, np.pi, len(trial)),
        }
    )


def detection_log_odds(planted: Planted, bursts: pd.DataFrame) -> Array:
    """What each trial's bursts add to the log odds of a hit, centred on zero."""
    count = np.bincount(bursts["trial"], minlength=planted.n_trials)
    recency = np.zeros(planted.n_trials)
    np.maximum.at(recency, bursts["trial"], np.exp(bursts["time_s"].to_numpy() / _RECENCY_S))
    drive = planted.rate_effect * count + planted.timing_effect * recency
    return np.asarray(drive.mean() - drive)


def render(bursts: pd.DataFrame, onsets_s: Array, sfreq: int, rng: np.random.Generator) -> Array:
    """A continuous signal, in whole seconds, with each trial's bursts before its stimulus."""
    signal = shaped_noise((int(onsets_s[-1] + 3) * sfreq,), sfreq, one_over_f, rng)
    from_start_s = onsets_s[bursts["trial"]] + bursts["time_s"]
    return _with_bursts(signal, bursts.assign(time_s=from_start_s), sfreq)


def burst_train(
    times_s: Array, n_samples: int, sfreq: int, power_fom: float, rng: np.random.Generator
) -> Array:
    """Bursts alone, at a size that suits a background of 1/f noise."""
    freq_hz, phase_rad = rng.uniform([17, -np.pi], [26, np.pi], (len(times_s), 2)).T
    bursts = pd.DataFrame(
        {"time_s": times_s, "freq_hz": freq_hz, "phase_rad": phase_rad, "power_fom": power_fom}
    )
    return _with_bursts(np.zeros(n_samples), bursts, sfreq)


def _with_bursts(signal: Array, bursts: pd.DataFrame, sfreq: int) -> Array:
    half_width = int(5 * _SD_S * sfreq)
    offsets = np.arange(-half_width, half_width + 1)
    for burst in bursts.itertuples():
        samples = round(burst.time_s * sfreq) + offsets
        lag_s = samples / sfreq - burst.time_s
        carrier = np.cos(2 * np.pi * burst.freq_hz * lag_s + burst.phase_rad)
        amplitude = _amplitude(burst.freq_hz, burst.power_fom)
        signal[samples] += amplitude * np.exp(-0.5 * (lag_s / _SD_S) ** 2) * carrier
    return signal


def _amplitude(freq_hz: float, power_fom: float) -> float:
    """The amplitude at which a wavelet sees a burst at `power_fom` times the noise's median."""
    wavelet_sd_s = _WAVELET_CYCLES / (2 * np.pi * freq_hz)
    noise_median = np.log(2) / freq_hz / (2 * np.sqrt(np.pi) * wavelet_sd_s)
    captured = _SD_S**2 / (_SD_S**2 + wavelet_sd_s**2)
    return float(np.sqrt(2 * power_fom * noise_median / captured))
