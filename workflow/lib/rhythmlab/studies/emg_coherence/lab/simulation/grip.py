"""A simulated grip: EEG over a cap, and two muscles whose noise a beta rhythm modulates."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import events_frame
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.studies.emg_coherence.lab.simulation.settings import (
    CONDITIONS,
    COUPLED,
    FOCUS,
    PEAK_HZ,
    UNCOUPLED,
    Planted,
)
from rhythmlab.studies.small_cap import CAP, field_of

SFREQ = 500
CHANNELS = (*CAP, COUPLED, UNCOUPLED)
_BOUT_S = 10
_DELAY_S = 0.02
_DEPTH = 0.45


def simulate(planted: Planted, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CHANNELS` × samples in µV, and the bouts."""
    labels = CONDITIONS * planted.n_blocks
    onsets_s = _BOUT_S * np.arange(len(labels))
    events = events_frame(onsets_s.tolist(), [_BOUT_S] * len(labels), labels)
    is_holding = np.repeat(np.array(labels) == CONDITIONS[1], _BOUT_S * SFREQ)
    n_samples = len(is_holding)

    # Three beta rhythms. During the hold, the right hand's follows that of the cortex.
    cortex, right, left = shaped_noise((3, n_samples), SFREQ, _beta_density, rng)
    magnitude = np.where(is_holding, planted.hold_magnitude, 0.0)
    delayed_cortex = np.roll(cortex, round(_DELAY_S * SFREQ))
    right = magnitude * delayed_cortex + np.sqrt(1 - magnitude**2) * right

    background = shaped_noise((len(CAP), n_samples), SFREQ, one_over_f, rng)
    eeg_uv = 6 * background + 12 * field_of(FOCUS) * cortex
    muscle_noise = shaped_noise((2, n_samples), SFREQ, _muscle_density, rng)
    # Never exactly 0, which no amplifier gives, and which would pass for a dropout.
    envelopes = np.maximum(1 + _DEPTH * np.array([right, left]), 1e-9)
    emg_uv = 80 * muscle_noise * envelopes
    return np.vstack([eeg_uv, emg_uv]), events


def _muscle_density(freqs_hz: Array) -> Array:
    """Flat above 50 Hz, with unit variance."""
    return np.where(freqs_hz > 50, 1 / 200, 0.0)


def _beta_density(freqs_hz: Array) -> Array:
    """With unit variance."""
    return np.asarray(np.exp(-0.5 * ((freqs_hz - PEAK_HZ) / 3) ** 2) / (3 * np.sqrt(2 * np.pi)))
