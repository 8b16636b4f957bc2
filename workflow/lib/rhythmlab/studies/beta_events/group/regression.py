"""The rate of label 1 against each feature's percentile, in sliding bins."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.sliding_bins import PERCENTILES, SlidingRegression, sliding_bin_regression
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.beta_events.group.features import DRIFTS, FEATURE, FEATURES

SLIDING_BINS = TableSpec(
    "sliding_bins",
    "The rate of label 1 against the percentile of each feature, over recordings.",
    {
        **FEATURE,
        "percentile": "Of the bins, from the lowest values of the feature to the highest",
        "change_percent": "Rate of label 1 as percent change from its mean; mean over recordings",
        "sem_percent": "Its standard error over recordings",
        "fit_percent": "The regression line",
    },
)
_FEWEST_FOR_RANKS = 6  # with fewer, a two-sided p cannot fall below 0.05


def regress_features(
    table: pd.DataFrame, bin_trials: int, n_permutations: int, streams: Streams
) -> tuple[pd.DataFrame, list[Statistic]]:
    """The rows of `SLIDING_BINS` and each feature's tests, from the table of trials."""
    labelled = table.dropna(subset="label")
    curves = []
    statistics: list[Statistic] = []
    too_few: dict[str, list[str]] = {}
    for feature in FEATURES:
        usable = []
        for recording, trials in labelled.groupby("recording"):
            present = trials.dropna(subset=feature)
            if len(present) > bin_trials and present["label"].nunique() == 2:
                usable.append(present)
            else:
                too_few.setdefault(recording, []).append(feature)
        if not usable:
            continue
        result = sliding_bin_regression(
            [trials[feature].to_numpy() for trials in usable],
            [trials["label"].to_numpy() for trials in usable],
            bin_trials,
            n_permutations if len(usable) < _FEWEST_FOR_RANKS else 0,
            streams("sliding bins", feature),
        )
        curves.append(_curve(feature, result))
        statistics += _statistics(feature, result)
    for recording, features in too_few.items():
        warn(f"{recording}: has too few trials for the sliding bins of {listing(features)}.")
    return stack(curves), statistics


def _curve(feature: str, result: SlidingRegression) -> pd.DataFrame:
    change = pd.DataFrame(result.change_percent)
    return pd.DataFrame(
        {
            "feature": feature,
            "percentile": PERCENTILES,
            "change_percent": np.round(change.mean(), 9),
            "sem_percent": np.round(change.sem(), 9),
            "fit_percent": result.intercept + result.slope * PERCENTILES,
        }
    )


def _statistics(feature: str, result: SlidingRegression) -> Iterator[Statistic]:
    n = len(result.change_percent)
    yield Statistic(
        f"{feature}.sliding_r_squared",
        "R² of the line through the mean sliding-bin curve",
        result.r_squared,
        n,
        p=result.p_f_test,
        test="F-test over 100 bins",
        caution="The bins overlap, so this test rejects far too often. Use sliding_slope's p.",
    )
    slope = Statistic(
        f"{feature}.sliding_slope",
        "Slope of that line, in percent change of the rate of label 1 per percentile",
        result.slope,
        n,
        p=result.p_recordings,
        test="Wilcoxon signed-rank on the recordings' slopes, two-sided",
        origin="added",
        caution=DRIFTS,
    )
    if n < _FEWEST_FOR_RANKS:
        slope = replace(
            slope,
            p=result.p_permutation,
            test="Labels permuted within recordings, two-sided",
        )
    yield slope
