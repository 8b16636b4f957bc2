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
_BOUT_S, _DELAY_S, _DEPTH = 10, 0.02, 0.45


def simulate(planted: Planted, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CHANNELS` × samples in µV, and the bouts."""
    labels = CONDITIONS * planted.n_blocks
    events = events_frame(
        (_BOUT_S * np.arange(len(labels))).tolist(), [_BOUT_S] * len(labels), labels
    )
    holds = np.repeat(np.array(labels) == CONDITIONS[1], _BOUT_S * SFREQ)
    cortex, right, left = shaped_noise((3, len(holds)), SFREQ, _beta_density, rng)
    shared = planted.hold_magnitude * holds
    right = shared * np.roll(cortex, round(_DELAY_S * SFREQ)) + np.sqrt(1 - shared**2) * right
    eeg = (
        6 * shaped_noise((len(CAP), len(holds)), SFREQ, one_over_f, rng)
        + 12 * field_of(FOCUS) * cortex
    )
    carriers = shaped_noise((2, len(holds)), SFREQ, lambda freqs_hz: (freqs_hz > 50) / 200, rng)
    return np.vstack(
        [eeg, 80 * carriers * np.maximum(1 + _DEPTH * np.array([right, left]), 0)]
    ), events


def _beta_density(freqs_hz: Array) -> Array:
    """With unit variance."""
    return np.asarray(np.exp(-0.5 * ((freqs_hz - PEAK_HZ) / 3) ** 2) / (3 * np.sqrt(2 * np.pi)))
