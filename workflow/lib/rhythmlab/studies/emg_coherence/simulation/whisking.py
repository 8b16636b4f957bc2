"""A simulated whisking session, recorded wide-band.

Whisking modulates the EMG noise. The LFP is γ parts the whisking, filtered and delayed, and
√(1 − γ²) parts an independent rhythm of the same spectrum. So γ sets the coherence and leaves the
power alone.
"""

import numpy as np
import pandas as pd
from scipy import fft

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.emg_coherence.simulation.settings import CONDITIONS, Planted

CHANNELS = ("EMG1", "EMG2", "LFP1", "LFP2")
_SLOW_SFREQ = 500
_BOUTS_S = (8, 5, 4)
_EMG_UV = 150.0
_LFP_UV = 100.0
_BACKGROUND_SHARE = 0.05
"""The LFP's 1/f background at the whisking frequency, against the rhythm's power there."""


def simulate(planted: Planted, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CHANNELS` × samples in µV, and the bouts of whisking."""
    durations_s = np.tile(_BOUTS_S, planted.n_blocks)
    periods_s = durations_s + 1  # a pause of 1 s follows each bout
    onsets_s = 1 + np.cumsum(periods_s) - periods_s
    events = events_frame(onsets_s.tolist(), durations_s.tolist(), CONDITIONS * planted.n_blocks)
    seconds = int(onsets_s[-1] + periods_s[-1])
    whisking, lfp = slow_signals(planted, events, seconds, rng)
    return _wide_band(planted, whisking, lfp, rng), events


def slow_signals(
    planted: Planted, events: pd.DataFrame, seconds: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The whisking drive (0 to about 1) and the LFP in µV, at 500 Hz."""
    n_samples = seconds * _SLOW_SFREQ
    whisking = _whisking(planted.whisking_hz, n_samples, rng)
    unrelated = _whisking(planted.whisking_hz, n_samples, rng)
    freqs_hz = fft.rfftfreq(n_samples, 1 / _SLOW_SFREQ)
    response = _LFP_UV / (1 + (freqs_hz / 40) ** 2)
    response[0] = 0  # the LFP has no offset
    delayed = fft.rfft(whisking) * response * np.exp(-2j * np.pi * freqs_hz * planted.delay_s)
    locked = fft.irfft(delayed, n_samples)
    independent = fft.irfft(fft.rfft(unrelated) * response, n_samples)
    gamma = _gamma(planted, events, n_samples)
    rhythm = gamma * locked + np.sqrt(1 - gamma**2) * independent

    near_peak = np.abs(freqs_hz - planted.whisking_hz) <= 3
    rhythm_density = 2 * (np.abs(delayed[near_peak]) ** 2).mean() / (n_samples * _SLOW_SFREQ)
    level = _BACKGROUND_SHARE * rhythm_density * planted.whisking_hz
    background = shaped_noise((n_samples,), _SLOW_SFREQ, lambda hz: level * one_over_f(hz), rng)
    return whisking, rhythm + background


def _gamma(planted: Planted, events: pd.DataFrame, n_samples: int) -> Array:
    """γ at each sample: the planted |C|, raised by as much as the background will lower it."""
    gamma = np.zeros(n_samples)
    for bout in events.itertuples():
        is_baseline = bout.trial_type == CONDITIONS[0]
        magnitude = planted.baseline_magnitude if is_baseline else planted.rewarded_magnitude
        start = int(bout.onset * _SLOW_SFREQ)
        stop = int((bout.onset + bout.duration) * _SLOW_SFREQ)
        gamma[start:stop] = magnitude * np.sqrt(1 + _BACKGROUND_SHARE)
    return gamma


def _whisking(mean_hz: float, n_samples: int, rng: np.random.Generator) -> Array:
    """A burst on each cycle, with a frequency and a strength that wander."""

    def slow_density(freqs_hz: Array) -> Array:
        """Flat below 2 Hz, with unit variance."""
        return np.where(freqs_hz < 2, 1 / 2, 0.0)

    frequency_wander, strength_wander = shaped_noise((2, n_samples), _SLOW_SFREQ, slow_density, rng)
    freq_hz = mean_hz + 1.5 * frequency_wander
    start_rad = rng.uniform(0, 2 * np.pi)
    phase_rad = 2 * np.pi * np.cumsum(freq_hz) / _SLOW_SFREQ + start_rad
    return np.asarray(np.exp(2 * (np.cos(phase_rad) - 1) + 0.25 * strength_wander))


def _wide_band(planted: Planted, whisking: Array, lfp: Array, rng: np.random.Generator) -> Array:
    """Two EMG and two LFP electrodes, in µV."""
    sfreq = planted.sfreq
    times_s = np.arange(len(lfp) // _SLOW_SFREQ * sfreq) / sfreq
    top_hz = min(5000, 0.45 * sfreq)

    def upsampled(slow: Array) -> Array:
        return np.asarray(np.interp(times_s * _SLOW_SFREQ, np.arange(len(slow)), slow))

    def muscle_density(freqs_hz: Array) -> Array:
        """Flat in its band, with unit variance."""
        in_band = (freqs_hz > 300) & (freqs_hz < top_hz)
        return np.where(in_band, 1 / (top_hz - 300), 0.0)

    drive = upsampled(whisking)
    cortex = upsampled(lfp)
    muscle_noise = shaped_noise(times_s.shape, sfreq, muscle_density, rng)
    muscle = _EMG_UV * (0.1 + drive) * muscle_noise
    common = planted.common_mode_uv * (drive + 0.5 * np.sin(2 * np.pi * 60 * times_s))
    channels = 4 * rng.standard_normal((4, len(times_s)), dtype=np.float32)
    signals = (0.7 * muscle, -0.3 * muscle, 0.8 * cortex, -0.2 * cortex)
    for channel, signal in zip(channels, signals, strict=True):
        channel += signal + common
    return channels
