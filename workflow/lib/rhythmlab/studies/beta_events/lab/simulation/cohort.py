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
_MOVEMENT_EVERY_S, _BURST_FOM, _BACKGROUND_UV = 6, 25, 6.0


def simulate(planted: Planted, row: Row, rng: np.random.Generator) -> tuple[Array, pd.DataFrame]:
    """`CAP` × samples in µV, and the movements."""
    onsets_s = np.arange(4.0, planted.duration_s - 4, _MOVEMENT_EVERY_S)
    rates = {
        FOCUS: planted.bursts_per_s + planted.patient_extra_per_s * (row["group"] == GROUPS[1]),
        AGEING: planted.per_decade * max(float(row["age"]) - 35, 0) / 10,
    }
    data = shaped_noise((len(CAP), planted.duration_s * SFREQ), SFREQ, one_over_f, rng)

    for name, per_s in rates.items():
        times_s = rng.uniform(1, planted.duration_s - 1, rng.poisson(per_s * planted.duration_s))
        is_paused = in_spans(onsets_s[:, None] + [0, PAUSE_S], times_s) & (name == FOCUS)
        source = burst_train(times_s[~is_paused], data.shape[1], SFREQ, _BURST_FOM, rng)
        data += field_of(name) * source
    return _BACKGROUND_UV * data, events_frame(
        onsets_s.tolist(), [0.0] * len(onsets_s), [MOVEMENT] * len(onsets_s)
    )
