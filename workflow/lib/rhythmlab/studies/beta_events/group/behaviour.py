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
            on_label1, on_label0 = by_label(trials, feature)
            rng = streams("bootstrap", recording, feature)
            low, high = roc_area_interval(on_label1, on_label0, n_bootstraps, rng)
            rows.append(
                {
                    "recording": recording,
                    "feature": feature,
                    "mean_label1": on_label1.mean() if len(on_label1) else np.nan,
                    "mean_label0": on_label0.mean() if len(on_label0) else np.nan,
                    "n_label1": len(on_label1),
                    "n_label0": len(on_label0),
                    "detect_probability": roc_area(on_label1, on_label0),
                    "ci_low": low,
                    "ci_high": high,
                    "significant": high < 0.5,
                }
            )
    return pd.DataFrame(rows)


def behaviour_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    """The paper's tests of each feature, over the rows of `compare_labels`."""
    for feature, meaning in FEATURES.items():
        of_feature = table[table["feature"] == feature].dropna(subset="detect_probability")
        for label in (1, 0):
            description = f"On label {label}: the {meaning}"
            means = of_feature[f"mean_label{label}"]
            yield mean_statistic(f"{feature}.label{label}", description, means)
        difference = of_feature["mean_label1"] - of_feature["mean_label0"]
        yield mean_statistic(
            f"{feature}.difference",
            f"Label 1 minus label 0: the {meaning}",
            difference,
            p=signed_rank_p(difference, "less"),
            test=_LEFT_TAILED,
            caution=DRIFTS,
        )
        yield from paired_statistics(feature, of_feature)
        yield mean_statistic(
            f"{feature}.detect_probability",
            "Area under the ROC curve, tested against 0.5",
            of_feature["detect_probability"],
            p=signed_rank_p(of_feature["detect_probability"] - 0.5, "less"),
            test=_LEFT_TAILED,
            caution=DRIFTS,
        )
        judged = of_feature["significant"][of_feature["ci_high"].notna()]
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
    on_label1 = means["mean_label1"].to_numpy(float)
    on_label0 = means["mean_label0"].to_numpy(float)
    yield mean_statistic(
        f"{name}.paired_t",
        "Label 1 minus label 0",
        on_label1 - on_label0,
        p=float(one_sample_t_p(on_label1 - on_label0)),
        test="Paired t, left-tailed",
        caution=DRIFTS,
    )
    yield Statistic(
        f"{name}.cohens_d",
        "Label 0 minus label 1, in pooled standard deviations",
        cohens_d(on_label0, on_label1),
        len(means),
    )


def leads(rows: Sequence[Statistic]) -> Iterator[Statistic]:
    """How far the number of events, and the time of the last, are ahead of the other features."""
    for family in (EVENT_FEATURES, LAST_FEATURES):
        for measure in ("cohens_d", "significant_percent"):
            yield lead(family[0], family, rows, measure)


def lead(
    feature: str, among: Sequence[str], rows: Sequence[Statistic], measure: str, sign: int = 1
) -> Statistic:
    """The feature's `measure` less the best of the others'. With a `sign` of -1, low is good."""
    by_name = {row.name: row for row in rows}
    of_feature = by_name[f"{feature}.{measure}"]
    of_others = [by_name[f"{name}.{measure}"] for name in among if name != feature]
    best_other = np.max([sign * row.value for row in of_others])
    return Statistic(
        f"{of_feature.name}.lead",
        "How far it is ahead of the best of the other three features",
        sign * of_feature.value - best_other,
        of_feature.n,
    )
