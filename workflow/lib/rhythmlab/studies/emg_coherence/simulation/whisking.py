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
_EMG_UV, _LFP_UV = 150.0, 100.0
_BACKGROUND_SHARE = 0.05
"""The LFP's 1/f background at the whisking frequency, against the rhythm's power there."""


def simulate(planted: Planted, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CHANNELS` × samples in µV, and the bouts of whisking."""
    durations_s = np.tile(_BOUTS_S, planted.n_blocks)
    onsets_s = 1 + np.cumsum(durations_s + 1) - (durations_s + 1)
    events = events_frame(onsets_s.tolist(), durations_s.tolist(), CONDITIONS * planted.n_blocks)
    seconds = int(onsets_s[-1] + durations_s[-1] + 1)
    return _wide_band(planted, *slow_signals(planted, events, seconds, rng), rng), events


def slow_signals(
    planted: Planted, events: pd.DataFrame, seconds: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The whisking drive (0 to about 1) and the LFP in µV, at 500 Hz."""
    n = seconds * _SLOW_SFREQ
    whisking, unrelated = (_whisking(planted.whisking_hz, n, rng) for _ in range(2))
    freqs_hz = fft.rfftfreq(n, 1 / _SLOW_SFREQ)
    response = _LFP_UV / (1 + (freqs_hz / 40) ** 2) * (freqs_hz > 0)
    delayed = fft.rfft(whisking) * response * np.exp(-2j * np.pi * freqs_hz * planted.delay_s)
    near_peak = np.abs(freqs_hz - planted.whisking_hz) <= 3
    rhythm_density = 2 * (np.abs(delayed[near_peak]) ** 2).mean() / (n * _SLOW_SFREQ)
    level = _BACKGROUND_SHARE * rhythm_density * planted.whisking_hz

    gamma = np.zeros(n)
    for bout in events.itertuples():
        magnitude = (
            planted.baseline_magnitude
            if bout.trial_type == CONDITIONS[0]
            else planted.rewarded_magnitude
        )
        during = slice(
            int(bout.onset * _SLOW_SFREQ), int((bout.onset + bout.duration) * _SLOW_SFREQ)
        )
        gamma[during] = magnitude * np.sqrt(1 + _BACKGROUND_SHARE)
    lfp = gamma * fft.irfft(delayed, n) + np.sqrt(1 - gamma**2) * fft.irfft(
        fft.rfft(unrelated) * response, n
    )
    return whisking, lfp + shaped_noise((n,), _SLOW_SFREQ, lambda f: level * one_over_f(f), rng)


def _whisking(mean_hz: float, n: int, rng: np.random.Generator) -> Array:
    """A burst on each cycle, with a frequency and a strength that wander."""
    wander = shaped_noise((2, n), _SLOW_SFREQ, lambda f: (f < 2) / 2, rng)
    phase = 2 * np.pi * np.cumsum(mean_hz + 1.5 * wander[0]) / _SLOW_SFREQ + rng.uniform(
        0, 2 * np.pi
    )
    return np.asarray(np.exp(2 * (np.cos(phase) - 1) + 0.25 * wander[1]))


def _wide_band(planted: Planted, whisking: Array, lfp: Array, rng: np.random.Generator) -> Array:
    """Two EMG and two LFP electrodes, in µV."""
    sfreq = planted.sfreq
    times_s = np.arange(len(lfp) // _SLOW_SFREQ * sfreq) / sfreq
    drive, cortex = (
        np.interp(times_s * _SLOW_SFREQ, np.arange(len(s)), s) for s in (whisking, lfp)
    )
    top_hz = min(5000, 0.45 * sfreq)
    carrier = shaped_noise(
        times_s.shape, sfreq, lambda f: (f > 300) * (f < top_hz) / (top_hz - 300), rng
    )
    muscle = _EMG_UV * (0.1 + drive) * carrier
    common = planted.common_mode_uv * (drive + 0.5 * np.sin(2 * np.pi * 60 * times_s))
    channels = 4 * rng.standard_normal((4, len(times_s)), dtype=np.float32)
    for channel, own in zip(
        channels, (0.7 * muscle, -0.3 * muscle, 0.8 * cortex, -0.2 * cortex), strict=True
    ):
        channel += own + common
    return channels
