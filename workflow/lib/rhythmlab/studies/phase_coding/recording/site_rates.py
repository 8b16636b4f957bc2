"""One site's firing rate, and what it tells of the objects."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.methods.information import Design
from rhythmlab.studies.phase_coding.params import Timeline
from rhythmlab.studies.phase_coding.recording.spikes import Spikes
from rhythmlab.studies.phase_coding.recording.trials import OBJECT_COLUMNS
from rhythmlab.studies.phase_coding.recording.windows import (
    RATE_WINDOW_S,
    window_bounds,
    window_centres,
)


def object_codes(trials: pd.DataFrame) -> Array:
    """Objects × trials."""
    return np.array([pd.factorize(trials[column], sort=True)[0] for column in OBJECT_COLUMNS])


def designs(codes: Array) -> list[Design]:
    """Each object is tested within each identity of the other, since the two are never the same."""
    return [Design(codes[0], codes[1]), Design(codes[1], codes[0])]


def in_delay(spikes: Spikes, timeline: Timeline) -> Array:
    return (spikes.time_s >= timeline.delay_s[0]) & (spikes.time_s < timeline.delay_s[1])


def measure_rates(
    spikes: Spikes,
    codes: Array,
    chosen: Array,
    timeline: Timeline,
    n_permutations: int,
    rng: np.random.Generator,
) -> dict[str, Array]:
    """In each sliding window, and last in the whole delay. `chosen` marks the trials to use."""
    bounds = window_bounds(
        spikes.time_s, window_centres(timeline.trial_s, RATE_WINDOW_S), RATE_WINDOW_S
    )
    in_windows = [spikes.trial[start:stop] for start, stop in zip(*bounds, strict=True)]
    in_windows.append(spikes.trial[in_delay(spikes, timeline)])
    counts = np.array([np.bincount(trials, minlength=len(chosen))[chosen] for trials in in_windows])
    tests = designs(codes[:, chosen])
    return {
        "rate_hz": counts[:-1].mean(axis=1) / RATE_WINDOW_S,
        "rate_information": np.array([design.explained_variance(counts) for design in tests]),
        "rate_p": np.array([design.permutation_p(counts, n_permutations, rng) for design in tests]),
    }
