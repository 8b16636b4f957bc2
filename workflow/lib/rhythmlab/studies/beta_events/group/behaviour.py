"""Each feature of a trial against its outcome: grand averages and detect probability."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.effect_sizes import cohens_d, one_sample_t_p
from rhythmlab.methods.roc import roc_area, roc_area_interval
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic, share_statistic
from rhythmlab.studies.beta_events.group.features import (
    DRIFTS,
    EVENT_FEATURES,
    FEATURE,
    FEATURES,
    LAST_FEATURES,
    RECORDING,
    by_label,
)

GRAND_AVERAGES = TableSpec(
    "grand_averages",
    "Each feature's mean in each condition, over the trials that have it.",
    {
        **RECORDING,
        **FEATURE,
        "mean_label1": "Mean on label 1 (hit, attend-in), in the feature's unit",
        "mean_label0": "Mean on label 0 (miss, attend-out)",
        "n_label1": "Trials behind the first mean",
        "n_label0": "Trials behind the second",
    },
)
DETECT_PROBABILITY = TableSpec(
    "detect_probability",
    "How well each feature tells the conditions apart on single trials.",
    {
        **RECORDING,
        **FEATURE,
        "detect_probability": "Area under the ROC curve; below 0.5, high values go with label 0",
        "ci_low": "Lower end of the 95% percentile bootstrap interval",
        "ci_high": "Its upper end",
        "significant": "Whether the interval lies below 0.5",
    },
)
_LEFT_TAILED = "Wilcoxon signed-rank, left-tailed"


def compare_labels(table: pd.DataFrame, n_bootstraps: int, streams: Streams) -> pd.DataFrame:
    """A row per recording and feature, with the columns of both tables."""
    rows = []
    for recording, trials in table.groupby("recording", sort=False):
        for feature in FEATURES:
            first, second = by_label(trials, feature)
            rng = streams("bootstrap", recording, feature)
            low, high = roc_area_interval(first, second, n_bootstraps, rng)
            rows.append(
                {
                    "recording": recording,
                    "feature": feature,
                    "mean_label1": first.mean() if len(first) else np.nan,
                    "mean_label0": second.mean() if len(second) else np.nan,
                    "n_label1": len(first),
                    "n_label0": len(second),
                    "detect_probability": roc_area(first, second),
                    "ci_low": low,
                    "ci_high": high,
                    "significant": high < 0.5,
                }
            )
    return pd.DataFrame(rows)


def behaviour_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    for feature, meaning in FEATURES.items():
        own = table[table["feature"] == feature].dropna(subset="detect_probability")
        for label in (1, 0):
            description = f"On label {label}: the {meaning}"
            yield mean_statistic(f"{feature}.label{label}", description, own[f"mean_label{label}"])
        difference = own["mean_label1"] - own["mean_label0"]
        yield mean_statistic(
            f"{feature}.difference",
            f"Label 1 minus label 0: the {meaning}",
            difference,
            p=signed_rank_p(difference, "less"),
            test=_LEFT_TAILED,
            caution=DRIFTS,
        )
        yield from paired_statistics(feature, own)
        yield mean_statistic(
            f"{feature}.detect_probability",
            "Area under the ROC curve, tested against 0.5",
            own["detect_probability"],
            p=signed_rank_p(own["detect_probability"] - 0.5, "less"),
            test=_LEFT_TAILED,
            caution=DRIFTS,
        )
        judged = own["significant"][own["ci_high"].notna()]
        yield share_statistic(
            f"{feature}.significant_percent",
            "Recordings whose bootstrap interval of detect probability lies below 0.5",
            judged.sum(),
            len(judged),
        )


def label_means(trials: pd.DataFrame, feature: str) -> pd.DataFrame:
    """A row for each recording that has the feature on both labels."""
    means = trials.groupby(["recording", "label"], sort=False)[feature].mean().unstack()
    return (
        means.reindex(columns=[1, 0])
        .set_axis(["mean_label1", "mean_label0"], axis=1)
        .dropna()
        .reset_index()
    )


def paired_statistics(name: str, means: pd.DataFrame) -> Iterator[Statistic]:
    """The published paper's test and effect size, from each unit's two means."""
    first, second = means["mean_label1"].to_numpy(float), means["mean_label0"].to_numpy(float)
    yield mean_statistic(
        f"{name}.paired_t",
        "Label 1 minus label 0",
        first - second,
        p=float(one_sample_t_p(first - second)),
        test="Paired t, left-tailed",
        caution=DRIFTS,
    )
    yield Statistic(
        f"{name}.cohens_d",
        "Label 0 minus label 1, in pooled standard deviations",
        cohens_d(second, first),
        len(means),
    )


def leads(rows: Sequence[Statistic]) -> Iterator[Statistic]:
    for family in (EVENT_FEATURES, LAST_FEATURES):
        for measure in ("cohens_d", "significant_percent"):
            yield lead(family[0], family, rows, measure)


def lead(
    feature: str, among: Sequence[str], rows: Sequence[Statistic], measure: str, sign: int = 1
) -> Statistic:
    by_name = {row.name: row for row in rows}
    own = by_name[f"{feature}.{measure}"]
    best = np.max([sign * by_name[f"{name}.{measure}"].value for name in among if name != feature])
    return Statistic(
        f"{own.name}.lead",
        "How far it is ahead of the best of the other three features",
        sign * own.value - best,
        own.n,
    )
