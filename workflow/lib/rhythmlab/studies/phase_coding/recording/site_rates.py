"""One site's firing rate, and what it tells of the objects."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.methods.information import Design
from rhythmlab.studies.phase_coding.params import OBJECT_COLUMNS, Timeline
from rhythmlab.studies.phase_coding.recording.spikes import Spikes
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


def run_starts(codes: Array) -> Array:
    """Where each run of like trials starts, if the objects come in runs; else every trial."""
    starts = np.flatnonzero(np.r_[True, np.diff(codes, axis=1).any(axis=0)])
    n_trials = codes.shape[1]
    _, counts = np.unique(codes, axis=1, return_counts=True)
    expected = n_trials - counts @ (counts - 1) / max(n_trials, 1)
    is_shuffled = len(starts) > expected - 3.3 * (n_trials - expected) ** 0.5 - 1
    return np.arange(n_trials) if is_shuffled else starts


def warn_of_runs(path: object, codes: Array) -> None:
    if (n_runs := len(run_starts(codes))) < codes.shape[1]:
        warn(
            f"{path}: the {codes.shape[1]} trials come in {n_runs} runs of the same objects, so a "
            "drifting rate would pass for information. The tests of the rate count each run once. "
            "The amounts of information may still be too high."
        )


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
    information = np.array([design.explained_variance(counts) for design in tests])
    starts = run_starts(codes[:, chosen])
    of_runs = np.add.reduceat(counts, starts, axis=1) / np.diff(starts, append=counts.shape[1])
    by_run = designs(codes[:, chosen][:, starts])
    p = np.array([design.permutation_p(of_runs, n_permutations, rng) for design in by_run])
    return {
        "rate_hz": counts[:-1].mean(axis=1) / RATE_WINDOW_S,
        "rate_information": information,
        "rate_p": np.where(np.isnan(p) & np.isfinite(information), 1, p),  # too few runs to tell
    }
