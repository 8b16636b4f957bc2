"""When the most recent event falls, in each condition."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group.features import DRIFTS, by_label

TIMING = TableSpec(
    "last_event_timing",
    "Density of the most recent event's time over the trials that have one, in 50 ms windows.",
    {
        "time_s": "Centre of the window, in seconds from the stimulus",
        "density_label1_per_s": "Mean over recordings, on label 1",
        "sem_label1_per_s": "Its standard error",
        "density_label0_per_s": "Mean over recordings, on label 0",
        "sem_label0_per_s": "Its standard error",
        "p": "The paper's test that label 0 is higher: Wilcoxon. Some window passes it by chance "
        "in most experiments, so use p_corrected",
        "p_corrected": "The same question, corrected over windows by the maximum t of sign "
        "flips. A drift can mislead it, but not that of time_courses.tsv",
    },
)
WIDTH_S = 0.05
_STEP_S = 0.001
_RECENT_S = 0.3
RECENT = "last_in_300ms_percent"


def last_event_times(trials: pd.DataFrame) -> list[tuple[Array, Array]]:
    """On label 1 and on label 0, for each recording that has events on both."""
    pairs = []
    for _, of_recording in trials.groupby("recording"):
        label1_s, label0_s = by_label(of_recording, "last_time_s")
        if len(label1_s) and len(label0_s):
            pairs.append((label1_s, label0_s))
    return pairs


def timing_densities(
    pairs: list[tuple[Array, Array]],
    window_s: tuple[float, float],
    n_permutations: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The rows of `TIMING`, from the pairs of `last_event_times`."""
    if not pairs:
        return pd.DataFrame()
    starts_s = window_starts(window_s)
    on_label1 = np.array([density(label1_s, starts_s) for label1_s, _ in pairs])
    on_label0 = np.array([density(label0_s, starts_s) for _, label0_s in pairs])
    corrected = paired_max_test(on_label0 - on_label1, n_permutations, rng, "greater")
    return pd.DataFrame(
        {
            "time_s": np.round(starts_s + WIDTH_S / 2, 9),
            "density_label1_per_s": on_label1.mean(axis=0),
            "sem_label1_per_s": pd.DataFrame(on_label1).sem(),
            "density_label0_per_s": on_label0.mean(axis=0),
            "sem_label0_per_s": pd.DataFrame(on_label0).sem(),
            "p": [signed_rank_p(column, "less") for column in (on_label1 - on_label0).T],
            "p_corrected": corrected.p_corrected,
        }
    )


def window_starts(window_s: tuple[float, float]) -> Array:
    """Of the sliding windows that fit inside `window_s`, in seconds."""
    return np.arange(window_s[0], window_s[1] - WIDTH_S + _STEP_S / 2, _STEP_S)


def density(times_s: Array, starts_s: Array) -> Array:
    return window_rates(times_s, np.ones(len(times_s)), starts_s) / len(times_s)


def window_rates(times_s: Array, weights: Array, starts_s: Array) -> Array:
    """The weight per second in each window. A time of NaN is in none."""
    order = np.argsort(times_s)
    ordered = times_s[order] + 1e-7  # an event on an edge belongs to the window that starts there
    cumulative = np.r_[0, np.cumsum(weights[order])]
    before_start = cumulative[np.searchsorted(ordered, starts_s)]
    before_end = cumulative[np.searchsorted(ordered, starts_s + WIDTH_S)]
    return np.asarray((before_end - before_start) / WIDTH_S)


def with_recency(trials: pd.DataFrame, end_s: float) -> pd.DataFrame:
    """Add `RECENT`: 100 if a trial's last event is within 300 ms of `end_s`, and 0 if earlier."""
    last_s = trials["last_time_s"]
    percent = 100.0 * (last_s >= end_s - _RECENT_S - 1e-7)
    return trials.assign(**{RECENT: percent.where(last_s.notna())})


def recent_share(pairs: list[tuple[Array, Array]], end_s: float) -> Iterator[Statistic]:
    since_s = end_s - _RECENT_S - 1e-7
    difference = [
        100 * ((label1_s >= since_s).mean() - (label0_s >= since_s).mean())
        for label1_s, label0_s in pairs
    ]
    yield mean_statistic(
        f"{RECENT}.difference",
        "Label 1 minus label 0: most recent events that fall in the window's last 300 ms",
        difference,
        p=signed_rank_p(difference, "less"),
        test="Wilcoxon signed-rank, left-tailed",
        origin="added",
        caution=DRIFTS,
    )
