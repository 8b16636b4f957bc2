"""What events are like, and how each of their features goes with a trial's mean power."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.several_tests import friedman, holm
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group import features
from rhythmlab.studies.beta_events.group.histograms import DENSITY

DISTRIBUTIONS = TableSpec(
    "feature_distributions",
    "Each recording's distribution of event number, power, duration and frequency span.",
    {**features.RECORDING, **DENSITY},
)
CORRELATIONS = TableSpec(
    "power_correlations",
    "Regression of a trial's mean power on each event feature.",
    {
        **features.RECORDING,
        **features.FEATURE,
        "r": "Pearson's correlation",
        "slope": "Factors of the median per unit of the feature",
        "intercept_fom": "The line's value at zero",
        "n_trials": "Trials that have the feature",
    },
)


def power_correlations(trials: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for recording, of_recording in trials.groupby("recording", sort=False):
        for feature in features.EVENT_FEATURES:
            fit = _regress(of_recording.dropna(subset=feature), feature)
            rows.append({"recording": recording, "feature": feature, **fit})
    return pd.DataFrame(rows)


def _regress(trials: pd.DataFrame, feature: str) -> dict[str, float]:
    values = trials[feature]
    power_fom = trials["mean_power_fom"]
    r = features.correlation(values, power_fom)
    slope = np.nan if np.isnan(r) else r * power_fom.std() / values.std()
    intercept = power_fom.mean() - slope * values.mean()
    return {"r": r, "slope": slope, "intercept_fom": intercept, "n_trials": len(trials)}


def describe_events(trials: pd.DataFrame, events: pd.DataFrame) -> Iterator[Statistic]:
    counts = trials["n_events"].groupby(trials["recording"])
    yield Statistic("events.count", "Events in all recordings", len(events), counts.ngroups)
    yield mean_statistic("events.per_trial", "Events per trial", counts.mean())
    yield mean_statistic(
        "events.under_four_percent",
        "Trials with fewer than four events",
        counts.apply(lambda n_events: 100 * (n_events < 4).mean()),
    )
    yield mean_statistic(
        "events.two_or_more_percent",
        "Trials with two or more events",
        counts.apply(lambda n_events: 100 * (n_events > 1).mean()),
    )
    for column in ("power_fom", "duration_s", "fspan_hz"):
        by_recording = events.groupby("recording")[column]
        for summary in ("mean", "median"):
            description = f"Each recording's {summary} over its events"
            yield mean_statistic(
                f"events.{summary}_{column}", description, by_recording.agg(summary)
            )
        pooled = events[column].mean()
        description = "Mean over the events of all recordings; n counts events"
        yield Statistic(f"events.pooled_mean_{column}", description, pooled, len(events))
        yield Statistic(
            f"events.pooled_sem_{column}",
            "Its standard error over events",
            events[column].sem(),
            len(events),
        )


def correlation_tests(correlations: pd.DataFrame) -> Iterator[Statistic]:
    """Whether some features go with mean power more than others: all four, then two by two."""
    r = correlations.pivot(index="recording", columns="feature", values="r")
    for feature in features.EVENT_FEATURES:
        yield mean_statistic(f"{feature}.r", "Correlation with the trial's mean power", r[feature])
    complete = r[list(features.EVENT_FEATURES)].dropna().to_numpy()
    chi_squared, p = friedman(complete)
    description = "χ² of the four features' correlations with mean power"
    yield Statistic(
        "correlations.friedman", description, chi_squared, len(complete), p=p, test="Friedman"
    )
    pairs = list(combinations(features.EVENT_FEATURES, 2))
    uncorrected = [signed_rank_p(r[first] - r[second], "greater") for first, second in pairs]
    corrected = holm(np.array(uncorrected))
    for (first, second), p in zip(pairs, corrected, strict=True):
        difference = r[first] - r[second]
        yield mean_statistic(
            f"{first}.r_above.{second}",
            "Difference between two features' correlations with mean power",
            difference,
            p=p,
            test="Wilcoxon signed-rank, right-tailed, with Holm's correction over the six pairs",
        )
        yield mean_statistic(
            f"{first}.r_minus.{second}",
            "Difference between two features' correlations with mean power",
            difference,
            p=signed_rank_p(difference, "two-sided"),
            test="Wilcoxon signed-rank, two-sided",
        )
