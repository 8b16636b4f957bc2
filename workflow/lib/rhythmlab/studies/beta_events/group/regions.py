"""Non-overlapping events: how many maxima they hold, and whether they come rhythmically."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.report.statistics import Statistic, exponential, mean_statistic
from rhythmlab.studies.beta_events.group.events import EVENTS
from rhythmlab.studies.beta_events.group.features import FEATURE, RECORDING

REGIONS = TableSpec(
    "non_overlapping_events",
    "Every unbroken stretch of time above the threshold, described by its strongest maximum.",
    {
        **{name: meaning for name, meaning in EVENTS.columns.items() if name != "channel"},
        "start_s": "When the stretch begins",
        "stop_s": "When it ends",
        "n_maxima": "The maxima in it",
    },
)
REGION_INTERVALS = TableSpec(
    "non_overlapping_intervals",
    "Distribution of the time between a trial's non-overlapping events, in 20 ms bins.",
    {
        **RECORDING,
        "trials": "`label1`, `label0`, `all`, or `jittered` for all with the events moved at "
        "random",
        "bin_start_s": "Lower edge of the bin",
        "density_per_s": "Probability per second",
    },
)
REGION_FEATURES = TableSpec(
    "non_overlapping_features",
    "Each feature of the non-overlapping events, against mean power and against behaviour.",
    {
        **RECORDING,
        **FEATURE,
        "r": "Correlation with the trial's mean power",
        "detect_probability": "Area under the ROC curve",
    },
)
PREFIX = "non_overlapping"
_BIN_S = 0.02


def jittered_intervals(
    regions: pd.DataFrame, window_s: tuple[float, float], n_draws: int, rng: np.random.Generator
) -> Array:
    """Draws × intervals. A trial's stretches keep their lengths and order, and do not overlap."""
    trial = pd.factorize(regions["trial"])[0]
    start_s = regions["start_s"].to_numpy()
    peak_s = regions["time_s"].to_numpy()
    stop_s = regions["stop_s"].to_numpy()
    occupied_s = np.bincount(trial, stop_s - start_s)[trial]
    free_s = (np.ptp(window_s) - occupied_s).clip(0)
    # Sorted uniform places in the free time; adding the trial's number sorts each trial alone.
    places_s = (np.sort(trial + rng.random((n_draws, len(trial)))) - trial) * free_s
    intervals_s = np.diff(places_s) + (stop_s - peak_s)[:-1] + (peak_s - start_s)[1:]
    is_within_trial = np.diff(trial) == 0
    return np.asarray(intervals_s[:, is_within_trial])


def compare_with_jitter(
    regions: pd.DataFrame, window_s: tuple[float, float], n_draws: int, streams: Streams
) -> tuple[pd.DataFrame, list[Statistic]]:
    """The rows of `REGION_INTERVALS`, and two measures of how the intervals differ from chance."""
    edges_s = np.arange(0, np.ptp(window_s) + _BIN_S, _BIN_S).round(9)
    frames = []
    log_ratios = []
    distances = []
    for recording, events in regions.groupby("recording", sort=False):
        since_last_s = events.groupby("trial")["time_s"].diff()
        observed_s = since_last_s.dropna()
        jittered_s = jittered_intervals(events, window_s, n_draws, streams("jitter", recording))
        intervals_by_trials = {
            "label1": since_last_s[events["label"] == 1].dropna(),
            "label0": since_last_s[events["label"] == 0].dropna(),
            "all": observed_s,
            "jittered": jittered_s,
        }
        for trials, intervals_s in intervals_by_trials.items():
            if intervals_s.size:
                # The margin keeps an interval that lies on an edge in the upper bin.
                density, _ = np.histogram(intervals_s + 1e-7, edges_s, density=True)
                columns = {
                    "recording": recording,
                    "trials": trials,
                    "bin_start_s": edges_s[:-1],
                    "density_per_s": density,
                }
                frames.append(pd.DataFrame(columns))
        if len(observed_s) > 2:
            observed_then_jittered_s = np.vstack([observed_s, jittered_s])
            log_ratios.append(_log_cv_squared_ratio(observed_then_jittered_s))
            distances.append(_distance_beyond_chance(observed_then_jittered_s, edges_s))

    log_ratio = mean_statistic(
        f"{PREFIX}.cv_squared_over_jittered",
        "CV² of the intervals over that of jittered ones, as a geometric mean",
        log_ratios,
        origin="added",
    )
    # A rhythm that skips cycles leaves CV² near 1, but not the distribution.
    distance = mean_statistic(
        f"{PREFIX}.distance_from_jittered",
        "The intervals' largest gap in cumulative probability from jittered ones, less chance",
        distances,
        origin="added",
    )
    return stack(frames), [exponential(log_ratio), distance]


def _log_cv_squared_ratio(intervals_s: Array) -> float:
    """The log of CV² in the first row, less its mean in the other rows, which are jittered."""
    cv_squared = intervals_s.var(axis=1) / intervals_s.mean(axis=1) ** 2
    logs = np.log(cv_squared + 1e-12)
    return float(logs[0] - logs[1:].mean())


def _distance_beyond_chance(intervals_s: Array, edges_s: Array) -> float:
    """How much farther the first row is from the jittered rows' distribution than they are."""
    cumulative = (intervals_s[..., None] < edges_s - 1e-7).mean(axis=1)
    largest_gaps = np.abs(cumulative - cumulative[1:].mean(axis=0)).max(axis=1)
    return float(largest_gaps[0] - largest_gaps[1:].mean())


def region_statistics(regions: pd.DataFrame, above_percent: pd.Series) -> Iterator[Statistic]:
    single_percent = 100.0 * (regions["n_maxima"] == 1)
    yield mean_statistic(
        f"{PREFIX}.single_maximum_percent",
        "Stretches with only one maximum",
        single_percent.groupby(regions["recording"]).mean(),
    )
    yield mean_statistic(
        f"{PREFIX}.time_above_percent",
        "Time at which any of the band is above the threshold",
        above_percent,
    )
