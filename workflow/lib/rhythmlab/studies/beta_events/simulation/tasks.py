"""A simulated recording of each of the paper's three tasks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.beta_events.simulation.bursts import detection_log_odds, draw_bursts, render
from rhythmlab.studies.beta_events.simulation.settings import HUMAN_SFREQ, MOUSE_SFREQ, Planted

_DIPOLE_AM = 1e-8
_LFP_UV = 20.0
_STRETCH_SHARE = 0.06


@dataclass(frozen=True)
class Session:
    data: Array
    """Channels × samples. Stored trials lie end to end."""
    sfreq: int
    channels: tuple[str, ...]
    onsets_s: Array
    """Of the stimuli."""
    events: pd.DataFrame
    bursts: pd.DataFrame
    state: Array | str = "engaged"
    """That of the subject on each trial."""


def simulate(planted: Planted, rng: np.random.Generator) -> Session:
    jitter_s = rng.integers(0, 5, planted.n_trials) / 10
    onsets_s = 2 + 3.0 * np.arange(planted.n_trials) + jitter_s
    if planted.task == "human_attention":
        return _attention(planted, onsets_s, rng)
    bursts = draw_bursts(planted, np.ones(planted.n_trials), rng)
    log_odds = detection_log_odds(planted, bursts)
    if planted.task == "mouse_detection":
        events, state = _mouse_behaviour(log_odds, onsets_s, rng)
        lfp = _mouse_channels(render(bursts, onsets_s, MOUSE_SFREQ, rng), rng)
        return Session(lfp, MOUSE_SFREQ, ("LFP1", "LFP2", "LFP3"), onsets_s, events, bursts, state)

    # The human detection task is stored as trials: the second before each stimulus.
    signal = render(bursts, onsets_s, HUMAN_SFREQ, rng) * _DIPOLE_AM
    onset_samples = np.rint(onsets_s * HUMAN_SFREQ).astype(int)
    samples = onset_samples[:, None] + np.arange(-HUMAN_SFREQ, 0)
    is_hit = rng.random(len(onsets_s)) < expit(log_odds)
    events = pd.DataFrame({"detected": is_hit}, dtype=np.uint8)
    ends_s = 1.0 + np.arange(planted.n_trials)
    return Session(signal[samples].reshape(1, -1), HUMAN_SFREQ, ("meg",), ends_s, events, bursts)


def _attention(planted: Planted, onsets_s: Array, rng: np.random.Generator) -> Session:
    attends = rng.permutation(planted.n_trials) % 2 == 0
    rate_factor = np.exp(np.where(attends, -0.5, 0.5) * planted.rate_effect)
    bursts = draw_bursts(planted, rate_factor, rng)
    cues = np.where(attends, "attend_in", "attend_out").tolist()
    events = events_frame(onsets_s.tolist(), [0.0] * len(cues), cues)
    signal = render(bursts, onsets_s, HUMAN_SFREQ, rng) * _DIPOLE_AM
    return Session(signal[None], HUMAN_SFREQ, ("SI",), onsets_s, events, bursts)


def _mouse_behaviour(
    log_odds: Array, onsets_s: Array, rng: np.random.Generator
) -> tuple[pd.DataFrame, Array]:
    """Stimuli and licks, with one impulsive and one disengaged stretch."""
    n_trials = len(onsets_s)
    kind = rng.choice(["catch", "maximal", "graded"], n_trials, p=[0.25, 0.1, 0.65])
    amplitude = np.select([kind == "catch", kind == "maximal"], [0, 1], rng.uniform(0, 1, n_trials))
    p_lick = np.where(kind == "catch", 0.03, expit(6 * (amplitude - 0.4) + log_odds))
    state = np.full(n_trials, "engaged", dtype=object)
    length = max(3, round(_STRETCH_SHARE * n_trials))
    for name, start, p_lick_in_stretch, telling_amplitude in (
        ("impulsive", n_trials // 4, 1, 0),
        ("disengaged", 3 * n_trials // 4, 0, 1),
    ):
        state[start : start + length] = name
        p_lick[start : start + length] = p_lick_in_stretch
        # Each stretch opens and closes with the kind of trial that gives it away.
        amplitude[[start, start + length // 2, start + length - 1]] = telling_amplitude

    responses_s = onsets_s + rng.uniform(0.15, 0.6, n_trials)
    responds = rng.random(n_trials) < p_lick
    early_s = onsets_s - rng.uniform(0.05, 0.95, n_trials)
    licks_early = rng.random(n_trials) < 0.04
    licks_s = np.r_[responses_s[responds], early_s[licks_early]]
    stimuli = pd.DataFrame(
        {"onset": onsets_s, "duration": 0.5, "trial_type": "stimulus", "amplitude": amplitude}
    )
    licks = pd.DataFrame({"onset": licks_s, "duration": 0.0, "trial_type": "lick"})
    return pd.concat([stimuli, licks]).sort_values("onset").round(4), state


def _mouse_channels(cortex: Array, rng: np.random.Generator) -> Array:
    """Three electrodes that mix the cortex, bouts of muscle noise and a local source."""
    duration_s = len(cortex) // MOUSE_SFREQ
    # The muscle is active in a tenth of all quarter seconds.
    is_active = np.repeat(rng.random(4 * duration_s) < 0.1, MOUSE_SFREQ // 4)
    muscle = np.where(is_active, 30, 0) * rng.standard_normal(len(cortex))
    local = shaped_noise(cortex.shape, MOUSE_SFREQ, one_over_f, rng)
    mixing = np.array([[1.0, 1.0, 0.1], [0.6, 1.0, 0.5], [0.1, 1.0, -0.4]])
    return np.asarray(_LFP_UV * mixing @ np.array([cortex, muscle, local]))
