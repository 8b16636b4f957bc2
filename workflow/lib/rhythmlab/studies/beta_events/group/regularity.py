"""Whether events come rhythmically: intervals, Fano factor and CV²."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.design.drift import block_weights
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.methods.intervals import amplitude_interval, mean_interval
from rhythmlab.methods.permutation import paired_max_test
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group.blocks import BLOCK, block_statistics
from rhythmlab.studies.beta_events.group.features import DRIFTS, LABEL, RECORDING
from rhythmlab.studies.beta_events.group.histograms import densities

INTERVALS = TableSpec(
    "intervals",
    "Distribution of the time between consecutive events of a trial, in 15 ms bins.",
    {
        **RECORDING,
        **LABEL,
        "bin_start_s": "Lower edge of the bin",
        "density_per_s": "Probability per second",
    },
)
REGULARITY = TableSpec(
    "regularity",
    "Variability of event counts and of intervals. Both are 1 for an endless Poisson process.",
    {
        **RECORDING,
        "trials": "`all`, `label1` or `label0`",
        "fano_factor": "Variance over mean of the events per trial",
        "cv_squared": "Variance over squared mean of the intervals",
        "mean_interval_s": "Mean of the intervals",
        "n_intervals": "Their number",
    },
)
_BIN_S = 0.015


def interval_densities(events: pd.DataFrame) -> pd.DataFrame:
    histograms = [
        densities(of_label, "interval_s", _BIN_S).assign(label=label)
        for label, of_label in events.dropna(subset="interval_s").groupby("label", dropna=False)
    ]
    return stack(histograms).rename(
        columns={"bin_start": "bin_start_s", "density": "density_per_s"}
    )


def unresolved_intervals(events: pd.DataFrame) -> Statistic:
    intervals = events.dropna(subset="interval_s")
    is_too_short = intervals["interval_s"] < 0.05 - 1e-7
    return mean_statistic(
        "intervals.under_50ms_percent",
        "Intervals too short for the wavelet to resolve: likely two maxima of one burst",
        100 * is_too_short.groupby(intervals["recording"]).mean(),
        origin="added",
    )


def measure_regularity(trials: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """The rows of `REGULARITY`. `events` has `interval_s`, the time since the one before."""
    events_of = dict(list(events.groupby("recording")))
    rows = []
    for recording, recording_trials in trials.groupby("recording", sort=False):
        recording_events = events_of.get(recording, events.iloc[:0])
        for name, label in (("all", None), ("label1", 1), ("label0", 0)):
            counts = _with_label(recording_trials, label)["n_events"]
            intervals_s = _with_label(recording_events, label)["interval_s"].dropna()
            mean_s = intervals_s.mean()
            rows.append(
                {
                    "recording": recording,
                    "trials": name,
                    "fano_factor": counts.var() / counts.mean() if counts.any() else np.nan,
                    "cv_squared": intervals_s.var() / mean_s**2 if mean_s > 0 else np.nan,
                    "mean_interval_s": mean_s,
                    "n_intervals": len(intervals_s),
                }
            )
    return pd.DataFrame(rows)


def _with_label(table: pd.DataFrame, label: int | None) -> pd.DataFrame:
    return table if label is None else table[table["label"] == label]


def regularity_statistics(regularity: pd.DataFrame) -> Iterator[Statistic]:
    overall = regularity[regularity["trials"] == "all"]
    fano = overall["fano_factor"].dropna()
    cv_squared = overall["cv_squared"].dropna()
    yield mean_statistic(
        "fano_factor",
        "Variance over mean of the events per trial, tested against 1",
        fano,
        p=signed_rank_p(fano - 1, "greater"),
        test="Wilcoxon signed-rank, right-tailed",
        caution="Noise also exceeds 1, since one burst can have several maxima.",
    )
    yield mean_statistic(
        "cv_squared",
        "Variance over squared mean of the intervals, tested against 1",
        cv_squared,
        p=signed_rank_p(cv_squared - 1, "two-sided"),
        test="Wilcoxon signed-rank, two-sided",
        caution="A short window cuts off long intervals, so a Poisson process gives under 1. Use "
        "non_overlapping.cv_squared_over_jittered.",
    )
    excess = (fano - cv_squared).dropna()
    for name, description, margin in (
        ("above_one", "Recordings with a Fano factor above 1", fano - 1),
        ("above_cv_squared", "Recordings with a Fano factor above CV²", excess),
        ("below_cv_squared", "Recordings with a Fano factor below CV²", -excess),
    ):
        percent = 100 * (margin > 0).mean()
        yield Statistic(f"fano_factor.{name}_percent", description, percent, len(margin))
    means = regularity.pivot(index="recording", columns="trials", values="mean_interval_s")
    difference = means["label1"] - means["label0"]
    yield mean_statistic(
        "mean_interval_s.difference",
        "Label 1 minus label 0: the mean time between events",
        difference,
        p=signed_rank_p(difference, "two-sided"),
        test="Wilcoxon signed-rank, two-sided",
        origin="added",
        caution=DRIFTS,
    )


def interval_comparison(
    blocked: pd.DataFrame, n_permutations: int, rng: np.random.Generator
) -> Iterator[Statistic]:
    """The two conditions' distributions, from a row per interval with its block."""
    yield from block_statistics(blocked, "interval_s")
    weights = block_weights(blocked["label"], blocked[BLOCK])
    limits_s = np.quantile(blocked["interval_s"], np.arange(1, 20) / 20) if len(blocked) else []
    is_shorter = pd.DataFrame(blocked[["interval_s"]].to_numpy() <= limits_s, blocked.index)
    weighted = is_shorter.mul(weights, axis=0).dropna()
    # Subjects × limits: label 1's cumulative probability less label 0's.
    gaps = weighted.groupby(blocked["unit"]).sum().to_numpy(float)
    if len(gaps) < 2:
        return
    p = paired_max_test(gaps, n_permutations, rng).p_corrected.min()
    largest_gap = np.abs(gaps.mean(axis=0)).max()
    farthest_ci_end = np.abs([mean_interval(column) for column in gaps.T]).max()
    low, high = amplitude_interval(largest_gap, farthest_ci_end - largest_gap, p)
    yield Statistic(
        "intervals.largest_gap",
        "The most by which the conditions' cumulative distributions differ, within blocks",
        largest_gap,
        len(gaps),
        ci_low=low,
        ci_high=min(high, 1.0),
        p=p,
        test="Signs flipped over subjects, maximum |t| over 19 quantiles",
        origin="added",
    )
