"""Power, event rate and the most recent event over time, in each condition."""

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.design.drift import block_weights
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.beta_events.group.blocks import BLOCK
from rhythmlab.studies.beta_events.group.features import TRIAL_KEY
from rhythmlab.studies.beta_events.group.timing import WIDTH_S, window_rates, window_starts

TIME_COURSES = TableSpec(
    "time_courses",
    "Each condition through the window, over all of its trials. Rates are in 50 ms windows.",
    {
        "measure": "`power_fom`, `events_per_s`, or `last_event_per_s` for the most recent alone",
        "time_s": "Seconds from the stimulus; a window's centre",
        "mean_label1": "Mean over subjects, on label 1",
        "sem_label1": "Its standard error",
        "mean_label0": "Mean over subjects, on label 0",
        "sem_label0": "Its standard error",
        "p": "The paper's test that label 0 is higher: Wilcoxon. Some time passes it by chance "
        "in most experiments, so use p_corrected",
        "p_corrected": "The same question within blocks of trials, corrected over time by the "
        "maximum t of sign flips",
    },
)
_POWER_STEP_S, _EDGE_S = 0.005, 0.1

Course: TypeAlias = Callable[[pd.DataFrame], Array]
"""From trials with a `weight` to their weighted sum at each time."""


def courses(
    analyses: Analyses, events: pd.DataFrame, window_s: tuple[float, float]
) -> dict[str, tuple[Array, Course]]:
    """By measure, its times and its course."""
    starts_s, times_s = window_starts(window_s), np.arange(*window_s, _POWER_STEP_S)
    powers = {
        name: (own["trials"]["trial"], own["band_mean_fom"], own["start_s"], own["sfreq"])
        for name, own in analyses.items()
    }

    def power(trials: pd.DataFrame) -> Array:
        total = np.zeros(len(times_s))
        for name, own in trials.groupby("recording"):
            numbers, fom, start_s, sfreq = powers[name]
            summed = own["weight"].to_numpy() @ fom[np.searchsorted(numbers, own["trial"])]
            total += np.interp(times_s, start_s + np.arange(len(summed)) / sfreq, summed)
        return total

    def rate(trials: pd.DataFrame) -> Array:
        own = events[[*TRIAL_KEY, "time_s"]].merge(trials[[*TRIAL_KEY, "weight"]])
        return window_rates(own["time_s"].to_numpy(), own["weight"].to_numpy(), starts_s)

    def last(trials: pd.DataFrame) -> Array:
        return window_rates(trials["last_time_s"].to_numpy(), trials["weight"].to_numpy(), starts_s)

    centres_s = starts_s + WIDTH_S / 2
    return {
        "power_fom": (times_s, power),
        "events_per_s": (centres_s, rate),
        "last_event_per_s": (centres_s, last),
    }


def compare_over_time(
    course: Course,
    blocked: pd.DataFrame,
    units: pd.Series,
    n_permutations: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A row per time. `units` are the paper's, for all but the corrected test."""
    pairs = [
        [
            course(own.assign(weight=(own["label"] == label) / (own["label"] == label).sum()))
            for label in (1, 0)
        ]
        for _, own in blocked.groupby(blocked["recording"].map(units))
        if own["label"].nunique() == 2
    ]
    if not pairs:
        return pd.DataFrame()
    first, second = np.swapaxes(pairs, 0, 1)
    weighted = blocked.assign(weight=-block_weights(blocked["label"], blocked[BLOCK])).dropna(
        subset="weight"
    )
    excess = np.array([course(own) for _, own in weighted.groupby("unit")]).reshape(
        -1, first.shape[1]
    )
    return pd.DataFrame(
        {
            "mean_label1": first.mean(axis=0),
            "sem_label1": pd.DataFrame(first).sem(),
            "mean_label0": second.mean(axis=0),
            "sem_label0": pd.DataFrame(second).sem(),
            "p": [signed_rank_p(column, "less") for column in (first - second).round(9).T],
            "p_corrected": paired_max_test(
                excess.round(9), n_permutations, rng, "greater"
            ).p_corrected,
            "p_within_blocks": [signed_rank_p(column, "greater") for column in excess.round(9).T],
            "n": len(excess),
        }
    )


def time_statistics(table: pd.DataFrame, end_s: float) -> Iterator[Statistic]:
    for measure, own in table.groupby("measure", sort=False):
        n, is_higher = own["n"].iloc[0], (own["p_within_blocks"] < 0.05).to_numpy()
        yield Statistic(
            f"{measure}.higher_over_time_percent",
            "Times at which label 0 is higher by the pointwise test within blocks; p is the best "
            "time's",
            100 * is_higher.mean(),
            n,
            p=own["p_corrected"].min(),
            test="Signs flipped over subjects, within blocks; maximum t over time",
            origin="added",
        )
        if measure == "last_event_per_s":
            reach_s = _reach_s(own[is_higher][::-1]) if abs(end_s) <= _EDGE_S else math.nan
            description = "How far back from the stimulus overlapping windows have p < 0.05"
            yield Statistic("last_event.reach_s", description, reach_s, n)


def _reach_s(windows: pd.DataFrame) -> float:
    """From the significant windows, nearest first. Their first stretch must survive correction.

    It may begin anywhere in the 100 ms that the paper hides for edge effects.
    """
    lags_s = -windows["time_s"]
    nearest = windows[((lags_s.diff() >= WIDTH_S) & (lags_s > _EDGE_S)).cumsum() == 0]
    is_real = (nearest["p_corrected"] < 0.05).any() and lags_s.iloc[0] <= _EDGE_S + WIDTH_S
    return float(-nearest["time_s"].iloc[-1]) if is_real else 0.0
