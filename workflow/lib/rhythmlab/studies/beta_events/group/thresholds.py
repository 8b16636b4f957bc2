"""The analyses as a function of the threshold."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Streams
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.roc import roc_area, roc_area_interval
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group import features
from rhythmlab.studies.beta_events.group.histograms import DENSITY, feature_densities

_MOST_BOOTSTRAPS, _PAPERS_FOM, _LOW_FOM = 1000, 6, 3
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
        "significant": "Whether its 95% interval, from up to 1,000 bootstraps, lies below 0.5",
    },
)
SIGNIFICANCE = TableSpec(
    "threshold_significance",
    "How reliably each feature predicts the outcome, at each threshold.",
    {
        **_THRESHOLD,
        **features.FEATURE,
        "significant_percent": "Recordings whose interval of detect probability lies below 0.5",
        "p": "Wilcoxon's test that it is below 0.5, over subjects. A drift can mislead it, and "
        "it is not corrected over thresholds",
    },
)
SWEPT_DISTRIBUTIONS = TableSpec(
    "threshold_distributions",
    "Distributions of the event features at each threshold, as means over recordings.",
    {**_THRESHOLD, **DENSITY},
)


def sweep_thresholds(
    trials: pd.DataFrame,
    events_at: Mapping[float, pd.DataFrame],
    n_bootstraps: int,
    streams: Streams,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The features' relations, and their distributions."""
    sweep, distributions, names = [], [], (*features.EVENT_FEATURES, *features.LAST_FEATURES)
    for level, events in events_at.items():
        summarized = features.summarize_trials(trials, events)
        relations = feature_relations(
            summarized, names, min(n_bootstraps, _MOST_BOOTSTRAPS), streams("sweep", str(level))
        )
        sweep.append(pd.DataFrame(relations).assign(threshold_fom=level))
        by_bin = feature_densities(summarized, events).groupby(["feature", "bin_start"], sort=False)
        distributions.append(by_bin["density"].mean().reset_index().assign(threshold_fom=level))
    return stack(sweep), stack(distributions)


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


def feature_relations(
    summarized: pd.DataFrame,
    names: Sequence[str],
    n_bootstraps: int = 0,
    rng: np.random.Generator | None = None,
) -> Iterator[dict[str, object]]:
    """With `rng`, also whether the bootstrap interval of detect probability lies below 0.5."""
    for recording, trials in summarized.groupby("recording", sort=False):
        for feature in names:
            sides = features.by_label(trials, feature)
            yield {
                "recording": recording,
                "feature": feature,
                "r": features.correlation(trials[feature], trials["mean_power_fom"]),
                "detect_probability": roc_area(*sides),
                "significant": bool(rng and roc_area_interval(*sides, n_bootstraps, rng)[1] < 0.5),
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


def significance(relations: pd.DataFrame) -> pd.DataFrame:
    key, known = ["threshold_fom", "feature"], relations.dropna(subset="detect_probability")
    areas = known.groupby([*key, "recording"])["detect_probability"].mean()
    p = areas.groupby(key).agg(lambda own: signed_rank_p(own - 0.5, "less"))
    return pd.DataFrame(
        {"significant_percent": 100 * known.groupby(key)["significant"].mean(), "p": p}
    ).reset_index()


def plateau(choice: pd.DataFrame) -> Iterator[Statistic]:
    r = choice.pivot_table(index="recording", columns="threshold_fom", values="area_power_r")
    if _PAPERS_FOM in r:
        description = "The r² of area with mean power at 6, over that at the best threshold"
        yield mean_statistic(
            "area_power_r.share_of_best_at_6",
            description,
            (r[_PAPERS_FOM] / r[r.mean().idxmax()]) ** 2,
        )


def low_threshold_leads(relations: pd.DataFrame) -> Iterator[Statistic]:
    low = relations[relations["threshold_fom"] < _LOW_FOM].groupby(["recording", "feature"])
    areas = low["detect_probability"].mean().unstack().reindex(columns=list(features.FEATURES))
    for first, second in (("event_power_fom", "n_events"), ("last_power_fom", "last_time_s")):
        lead = areas[first] - areas[second]
        yield mean_statistic(
            f"low_thresholds.{first}_minus.{second}",
            "Difference in detect probability, over the swept thresholds below 3",
            lead,
            p=signed_rank_p(lead, "less"),
            test="Wilcoxon signed-rank, left-tailed",
            origin="added",
            caution=features.DRIFTS,
        )


def spread_below_threshold(maxima: pd.DataFrame, threshold_fom: float) -> Iterator[Statistic]:
    by_side = maxima.groupby(["recording", maxima["power_fom"] > threshold_fom])
    for column in ("duration_s", "fspan_hz"):
        spread = by_side[column].std().unstack().reindex(columns=[False, True])
        description = "Its standard deviation among the maxima below the threshold, over that above"
        yield mean_statistic(
            f"maxima.spread_ratio_{column}",
            description,
            spread[False] / spread[True],
            origin="added",
        )
