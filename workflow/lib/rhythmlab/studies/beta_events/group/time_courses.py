"""Power, event rate and the most recent event over time, in each condition."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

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
_POWER_STEP_S = 0.005
_EDGE_S = 0.1

Course: TypeAlias = Callable[[pd.DataFrame], Array]
"""From trials with a `weight` to their weighted sum at each time."""


class _BandPower(NamedTuple):
    """One recording's mean power in the band, read once for all the courses that need it."""

    trial_numbers: pd.Series
    power_fom: Array
    """Trials × samples."""
    start_s: float
    sfreq: float


def courses(
    analyses: Analyses, events: pd.DataFrame, window_s: tuple[float, float]
) -> dict[str, tuple[Array, Course]]:
    """By measure, its times and its course."""
    starts_s = window_starts(window_s)
    times_s = np.arange(*window_s, _POWER_STEP_S)
    band_powers = {
        name: _BandPower(
            trial_numbers=analysis["trials"]["trial"],
            power_fom=analysis["band_mean_fom"],
            start_s=analysis["start_s"],
            sfreq=analysis["sfreq"],
        )
        for name, analysis in analyses.items()
    }

    def power(trials: pd.DataFrame) -> Array:
        total = np.zeros(len(times_s))
        for name, of_recording in trials.groupby("recording"):
            band = band_powers[name]
            rows = np.searchsorted(band.trial_numbers, of_recording["trial"])
            summed = of_recording["weight"].to_numpy() @ band.power_fom[rows]
            sample_times_s = band.start_s + np.arange(len(summed)) / band.sfreq
            total += np.interp(times_s, sample_times_s, summed)
        return total

    def event_rate(trials: pd.DataFrame) -> Array:
        weighted = events[[*TRIAL_KEY, "time_s"]].merge(trials[[*TRIAL_KEY, "weight"]])
        return window_rates(weighted["time_s"].to_numpy(), weighted["weight"].to_numpy(), starts_s)

    def last_event_rate(trials: pd.DataFrame) -> Array:
        return window_rates(trials["last_time_s"].to_numpy(), trials["weight"].to_numpy(), starts_s)

    centres_s = starts_s + WIDTH_S / 2
    return {
        "power_fom": (times_s, power),
        "events_per_s": (centres_s, event_rate),
        "last_event_per_s": (centres_s, last_event_rate),
    }


def compare_over_time(
    course: Course,
    blocked: pd.DataFrame,
    units: pd.Series,
    n_permutations: int,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """A row per time. `units` are the paper's, for all but the corrected test."""
    means = [
        [_mean_course(course, trials, label) for label in (1, 0)]
        for _, trials in blocked.groupby(blocked["recording"].map(units))
        if trials["label"].nunique() == 2
    ]
    if not means:
        return pd.DataFrame()
    on_label1, on_label0 = np.swapaxes(means, 0, 1)  # each is units × times
    differences = (on_label1 - on_label0).round(9)

    # Subjects × times: label 0 less label 1, within blocks.
    weights = -block_weights(blocked["label"], blocked[BLOCK])
    weighted = blocked.assign(weight=weights).dropna(subset="weight")
    by_subject = [course(trials) for _, trials in weighted.groupby("unit")]
    excess = np.array(by_subject).reshape(-1, on_label1.shape[1]).round(9)
    return pd.DataFrame(
        {
            "mean_label1": on_label1.mean(axis=0),
            "sem_label1": pd.DataFrame(on_label1).sem(),
            "mean_label0": on_label0.mean(axis=0),
            "sem_label0": pd.DataFrame(on_label0).sem(),
            "p": [signed_rank_p(column, "less") for column in differences.T],
            "p_corrected": paired_max_test(excess, n_permutations, rng, "greater").p_corrected,
            "p_within_blocks": [signed_rank_p(column, "greater") for column in excess.T],
            "n": len(excess),
        }
    )


def _mean_course(course: Course, trials: pd.DataFrame, label: int) -> Array:
    has_label = trials["label"] == label
    return course(trials.assign(weight=has_label / has_label.sum()))


def time_statistics(table: pd.DataFrame, end_s: float) -> Iterator[Statistic]:
    """`end_s` is the end of the analysed window, in seconds from the stimulus."""
    for measure, times in table.groupby("measure", sort=False):
        n_subjects = times["n"].iloc[0]
        is_higher = (times["p_within_blocks"] < 0.05).to_numpy()
        yield Statistic(
            f"{measure}.higher_over_time_percent",
            "Times at which label 0 is higher by the pointwise test within blocks; p is the best "
            "time's",
            100 * is_higher.mean(),
            n_subjects,
            p=times["p_corrected"].min(),
            test="Signs flipped over subjects, within blocks; maximum t over time",
            origin="added",
        )
        if measure == "last_event_per_s":
            ends_at_stimulus = abs(end_s) <= _EDGE_S
            reach_s = _reach_s(times[is_higher][::-1]) if ends_at_stimulus else math.nan
            description = "How far back from the stimulus overlapping windows have p < 0.05"
            yield Statistic("last_event.reach_s", description, reach_s, n_subjects)


def _reach_s(windows: pd.DataFrame) -> float:
    """From the significant windows, nearest first. Their first stretch must survive correction.

    It may begin anywhere in the 100 ms that the paper hides for edge effects.
    """
    lags_s = -windows["time_s"]
    follows_gap = (lags_s.diff() >= WIDTH_S) & (lags_s > _EDGE_S)
    first_stretch = windows[follows_gap.cumsum() == 0]
    survives_correction = (first_stretch["p_corrected"] < 0.05).any()
    if survives_correction and lags_s.iloc[0] <= _EDGE_S + WIDTH_S:
        return float(-first_stretch["time_s"].iloc[-1])
    return 0.0
