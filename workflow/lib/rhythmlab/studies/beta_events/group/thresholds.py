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

_MOST_BOOTSTRAPS = 1000
_PAPERS_FOM = 6
_LOW_FOM = 3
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
    sweep = []
    distributions = []
    names = (*features.EVENT_FEATURES, *features.LAST_FEATURES)
    for threshold_fom, events in events_at.items():
        summarized = features.summarize_trials(trials, events)
        relations = feature_relations(
            summarized,
            names,
            min(n_bootstraps, _MOST_BOOTSTRAPS),
            streams("sweep", str(threshold_fom)),
        )
        sweep.append(pd.DataFrame(relations).assign(threshold_fom=threshold_fom))
        by_bin = feature_densities(summarized, events).groupby(["feature", "bin_start"], sort=False)
        distributions.append(
            by_bin["density"].mean().reset_index().assign(threshold_fom=threshold_fom)
        )
    return stack(sweep), stack(distributions)


def surviving_maxima(maxima: pd.DataFrame, threshold_fom: float) -> Statistic:
    return mean_statistic(
        "maxima_above_threshold_percent",
        "The band's maxima that exceed the threshold",
        100 * (maxima["power_fom"] > threshold_fom).groupby(maxima["recording"]).mean(),
    )


def threshold_choice(analyses: Analyses, levels: Sequence[float]) -> Iterator[dict[str, object]]:
    """The rows of `CHOICE`. `levels` are the thresholds of the analyses' `area_above`."""
    for recording, analysis in analyses.items():
        mean_power_fom = analysis["trials"]["mean_power_fom"]
        maxima_fom = analysis["maxima"]["power_fom"]
        for level, area in zip(levels, analysis["area_above"], strict=True):
            yield {
                "recording": recording,
                "threshold_fom": level,
                "area_power_r": features.correlation(area, mean_power_fom),
                "maxima_above_percent": 100 * (maxima_fom > level).mean(),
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
            on_label1, on_label0 = features.by_label(trials, feature)
            is_significant = False
            if rng is not None:
                _, ci_high = roc_area_interval(on_label1, on_label0, n_bootstraps, rng)
                is_significant = bool(ci_high < 0.5)
            yield {
                "recording": recording,
                "feature": feature,
                "r": features.correlation(trials[feature], trials["mean_power_fom"]),
                "detect_probability": roc_area(on_label1, on_label0),
                "significant": is_significant,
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
    crossing_fom = np.nan
    if len(rises):
        either_side = lead.iloc[rises[0] : rises[0] + 2]
        crossing_fom = float(np.interp(0, either_side, either_side.index))
    return Statistic(
        "n_events.overtakes_power_at_fom",
        "The threshold from which event number correlates with mean power more than event power",
        crossing_fom,
        relations["recording"].nunique(),
    )


def _mean_over_recordings(table: pd.DataFrame, keys: list[str], column: str) -> pd.Series:
    """Rows that share a recording's id count as one."""
    return table.groupby([*keys, "recording"])[column].mean().groupby(keys).mean()


def significance(relations: pd.DataFrame) -> pd.DataFrame:
    """The rows of `SIGNIFICANCE`, from those of `SWEEP`."""
    key = ["threshold_fom", "feature"]
    known = relations.dropna(subset="detect_probability")
    by_subject = known.groupby([*key, "recording"])["detect_probability"].mean()
    p = by_subject.groupby(key).agg(lambda areas: signed_rank_p(areas - 0.5, "less"))
    percent = 100 * known.groupby(key)["significant"].mean()
    return pd.DataFrame({"significant_percent": percent, "p": p}).reset_index()


def plateau(choice: pd.DataFrame) -> Iterator[Statistic]:
    """How near the paper's threshold comes to the best one, if it was among those swept."""
    r = choice.pivot_table(index="recording", columns="threshold_fom", values="area_power_r")
    if _PAPERS_FOM in r:
        best_fom = r.mean().idxmax()
        yield mean_statistic(
            "area_power_r.share_of_best_at_6",
            "The r² of area with mean power at 6, over that at the best threshold",
            (r[_PAPERS_FOM] / r[best_fom]) ** 2,
        )


def low_threshold_leads(relations: pd.DataFrame) -> Iterator[Statistic]:
    """Whether, at low thresholds, power predicts the outcome better than number or timing."""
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
    is_above = maxima["power_fom"] > threshold_fom
    by_side = maxima.groupby(["recording", is_above])
    for column in ("duration_s", "fspan_hz"):
        spread = by_side[column].std().unstack().reindex(columns=[False, True])
        spread_below = spread[False]
        spread_above = spread[True]
        description = "Its standard deviation among the maxima below the threshold, over that above"
        yield mean_statistic(
            f"maxima.spread_ratio_{column}",
            description,
            spread_below / spread_above,
            origin="added",
        )
