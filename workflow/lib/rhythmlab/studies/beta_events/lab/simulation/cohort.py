"""A simulated EEG with two sources of bursts: one that differs by group, and one by age alone."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import events_frame
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.noise import one_over_f, shaped_noise
from rhythmlab.methods.stretches import in_spans
from rhythmlab.studies.beta_events.lab.simulation.settings import (
    AGEING,
    FOCUS,
    GROUPS,
    MOVEMENT,
    Planted,
)
from rhythmlab.studies.beta_events.simulation.bursts import burst_train
from rhythmlab.studies.small_cap import CAP, field_of

SFREQ = 200

PAUSE_S = 1.0
_MOVEMENT_EVERY_S = 6
_BURST_FOM = 25
_BACKGROUND_UV = 6.0


def simulate(planted: Planted, row: Row, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CAP` × samples in µV, and the movements."""
    onsets_s = np.arange(4.0, planted.duration_s - 4, _MOVEMENT_EVERY_S)
    focus_per_s = planted.bursts_per_s
    if row["group"] == GROUPS[1]:
        focus_per_s += planted.patient_extra_per_s
    ageing_per_s = planted.per_decade * max(float(row["age"]) - 35, 0) / 10
    data = shaped_noise((len(CAP), planted.duration_s * SFREQ), SFREQ, one_over_f, rng)

    for channel, per_s in ((FOCUS, focus_per_s), (AGEING, ageing_per_s)):
        n_bursts = rng.poisson(per_s * planted.duration_s)
        times_s = rng.uniform(1, planted.duration_s - 1, n_bursts)
        if channel == FOCUS:
            pauses_s = onsets_s[:, None] + [0, PAUSE_S]
            times_s = times_s[~in_spans(pauses_s, times_s)]
        source = burst_train(times_s, data.shape[1], SFREQ, _BURST_FOM, rng)
        data += field_of(channel) * source
    movements = events_frame(onsets_s.tolist(), [0.0] * len(onsets_s), [MOVEMENT] * len(onsets_s))
    return _BACKGROUND_UV * data, movements
