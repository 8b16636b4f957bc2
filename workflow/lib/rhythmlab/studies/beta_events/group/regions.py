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
    start_s, peak_s, stop_s = (regions[name].to_numpy() for name in ("start_s", "time_s", "stop_s"))
    free_s = (np.ptp(window_s) - np.bincount(trial, stop_s - start_s)[trial]).clip(0)
    # Sorted uniform places in the free time; adding the trial's number sorts each trial alone.
    places_s = (np.sort(trial + rng.random((n_draws, len(trial)))) - trial) * free_s
    intervals_s = np.diff(places_s) + (stop_s - peak_s)[:-1] + (peak_s - start_s)[1:]
    return np.asarray(intervals_s[:, np.diff(trial) == 0])


def compare_with_jitter(
    regions: pd.DataFrame, window_s: tuple[float, float], n_draws: int, streams: Streams
) -> tuple[pd.DataFrame, list[Statistic]]:
    edges_s = np.arange(0, np.ptp(window_s) + _BIN_S, _BIN_S).round(9)
    frames, ratios, distances = [], [], []
    for recording, own in regions.groupby("recording", sort=False):
        gaps_s = own.groupby("trial")["time_s"].diff()
        sets = {f"label{label}": gaps_s[own["label"] == label].dropna() for label in (1, 0)}
        sets |= {
            "all": gaps_s.dropna(),
            "jittered": jittered_intervals(own, window_s, n_draws, streams("jitter", recording)),
        }
        for name, values in sets.items():
            if values.size:
                density = np.histogram(values + 1e-7, edges_s, density=True)[0]
                frames.append(
                    pd.DataFrame(
                        {
                            "recording": recording,
                            "trials": name,
                            "bin_start_s": edges_s[:-1],
                            "density_per_s": density,
                        }
                    )
                )
        if len(sets["all"]) > 2:
            both = np.vstack([sets["all"], sets["jittered"]])
            logs = np.log(both.var(axis=1) / both.mean(axis=1) ** 2 + 1e-12)
            ratios.append(logs[0] - logs[1:].mean())
            cumulative = (both[..., None] < edges_s - 1e-7).mean(axis=1)
            gaps = np.abs(cumulative - cumulative[1:].mean(axis=0)).max(axis=1)
            distances.append(gaps[0] - gaps[1:].mean())
    description = "CV² of the intervals over that of jittered ones, as a geometric mean"
    ratio = mean_statistic(
        f"{PREFIX}.cv_squared_over_jittered", description, ratios, origin="added"
    )
    # A rhythm that skips cycles leaves CV² near 1, but not the distribution.
    description = (
        "The intervals' largest gap in cumulative probability from jittered ones, less chance"
    )
    distance = mean_statistic(
        f"{PREFIX}.distance_from_jittered", description, distances, origin="added"
    )
    return stack(frames), [exponential(ratio), distance]


def region_statistics(regions: pd.DataFrame, above_percent: pd.Series) -> Iterator[Statistic]:
    is_single = 100.0 * (regions["n_maxima"] == 1)
    yield mean_statistic(
        f"{PREFIX}.single_maximum_percent",
        "Stretches with only one maximum",
        is_single.groupby(regions["recording"]).mean(),
    )
    yield mean_statistic(
        f"{PREFIX}.time_above_percent",
        "Time at which any of the band is above the threshold",
        above_percent,
    )
