"""The analyses as a function of the threshold."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.roc import roc_area
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group import features
from rhythmlab.studies.beta_events.group.histograms import DENSITY, feature_densities

_THRESHOLD = {"threshold_fom": "The threshold, in factors of the median"}
CHOICE = TableSpec(
    "threshold_choice",
    "What each threshold captures of the spectrogram and of its maxima.",
    {
        **features.RECORDING,
        **_THRESHOLD,
        "area_power_r": "Correlation over trials of mean power with the band's area above it",
        "maxima_above_percent": "The band's maxima that exceed it",
    },
)
SWEEP = TableSpec(
    "threshold_sweep",
    "Each feature's relation to mean power and to behaviour, at each threshold.",
    {
        **features.RECORDING,
        **_THRESHOLD,
        **features.FEATURE,
        "r": "Correlation with the trial's mean power",
        "detect_probability": "Area under the ROC curve",
    },
)
SWEPT_DISTRIBUTIONS = TableSpec(
    "threshold_distributions",
    "Distributions of the event features at each threshold, as means over recordings.",
    {**_THRESHOLD, **DENSITY},
)


def sweep_thresholds(
    trials: pd.DataFrame, maxima: pd.DataFrame, levels: Sequence[float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The features' relations, and their distributions."""
    sweep, distributions = list[dict[str, object]](), []
    for level in levels:
        events = maxima[maxima["power_fom"] > level]
        summarized = features.summarize_trials(trials, events)
        sweep += _relations(summarized, level)
        by_bin = feature_densities(summarized, events).groupby(["feature", "bin_start"], sort=False)
        distributions.append(by_bin["density"].mean().reset_index().assign(threshold_fom=level))
    return pd.DataFrame(sweep), pd.concat(distributions)


def surviving_maxima(maxima: pd.DataFrame, threshold_fom: float) -> Statistic:
    return mean_statistic(
        "maxima_above_threshold_percent",
        "The band's maxima that exceed the threshold",
        100 * (maxima["power_fom"] > threshold_fom).groupby(maxima["recording"]).mean(),
    )


def threshold_choice(analyses: Analyses, levels: Sequence[float]) -> Iterator[dict[str, object]]:
    for recording, analysis in analyses.items():
        mean_power, peaks = analysis["trials"]["mean_power_fom"], analysis["maxima"]["power_fom"]
        for level, area in zip(levels, analysis["area_above"], strict=True):
            yield {
                "recording": recording,
                "threshold_fom": level,
                "area_power_r": features.correlation(area, mean_power),
                "maxima_above_percent": 100 * (peaks > level).mean(),
            }


def _relations(summarized: pd.DataFrame, level: float) -> Iterator[dict[str, object]]:
    for recording, trials in summarized.groupby("recording", sort=False):
        for feature in (*features.EVENT_FEATURES, *features.LAST_FEATURES):
            yield {
                "recording": recording,
                "threshold_fom": level,
                "feature": feature,
                "r": features.correlation(trials[feature], trials["mean_power_fom"]),
                "detect_probability": roc_area(*features.by_label(trials, feature)),
            }


def best_threshold(choice: pd.DataFrame) -> Statistic:
    mean_r = _mean_over_recordings(choice, ["threshold_fom"], "area_power_r").dropna()
    return Statistic(
        "area_power_r.best_threshold_fom",
        "The swept threshold at which the mean area-power correlation is highest",
        mean_r.idxmax() if len(mean_r) else np.nan,
        choice["recording"].nunique(),
    )


def crossover(relations: pd.DataFrame) -> Statistic:
    mean_r = _mean_over_recordings(relations, ["feature", "threshold_fom"], "r")
    lead = (mean_r["n_events"] - mean_r["event_power_fom"]).dropna()
    rises = np.flatnonzero((lead.to_numpy()[:-1] < 0) & (lead.to_numpy()[1:] >= 0))
    around = lead.iloc[rises[0] : rises[0] + 2] if len(rises) else None
    return Statistic(
        "n_events.overtakes_power_at_fom",
        "The threshold from which event number correlates with mean power more than event power",
        np.nan if around is None else float(np.interp(0, around, around.index)),
        relations["recording"].nunique(),
    )


def _mean_over_recordings(table: pd.DataFrame, keys: list[str], column: str) -> pd.Series:
    """Rows that share a recording's id count as one."""
    return table.groupby([*keys, "recording"])[column].mean().groupby(keys).mean()
