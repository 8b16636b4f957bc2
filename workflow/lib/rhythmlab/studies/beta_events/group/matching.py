"""Rate and timing, each compared where the conditions are matched in the other."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.effect_sizes import one_sample_t_p
from rhythmlab.methods.permutation import shuffles
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.beta_events.group.behaviour import paired_statistics
from rhythmlab.studies.beta_events.group.features import RECORDING

_MATCHED = {"matched": "`number` to compare timing, or `timing` to compare number"}
MATCHING = TableSpec(
    "matching",
    "The compared feature after the conditions are trimmed at random to one histogram.",
    {
        **RECORDING,
        **_MATCHED,
        "kept_percent": "Of all trials, those that are left",
        "mean_label1": "On label 1, as the mean over the trimmings",
        "mean_label0": "On label 0",
    },
)
HISTOGRAMS = TableSpec(
    "matching_histograms",
    "The histograms that are matched, over the trials that have an event.",
    {
        **RECORDING,
        **_MATCHED,
        "bin": "The number of events, or the start of the last one's 20 ms bin in seconds",
        "n_label1": "Trials on label 1",
        "n_label0": "On label 0",
        "n_matched": "Those left on each",
    },
)
COMPARED = {"number": "last_time_s", "timing": "n_events"}
_BIN_S = 0.02


def in_bins(trials: pd.DataFrame, matched: str) -> pd.DataFrame:
    """The trials that have an event, with their `bin`, and the compared feature under its name."""
    with_events = trials[trials["n_events"] > 0]
    if matched == "number":
        bins = with_events["n_events"]
    else:
        # The margin keeps a time that lies on an edge in the upper bin despite rounding error.
        bins = (np.floor(with_events["last_time_s"] / _BIN_S + 1e-6) * _BIN_S).round(9)
    return with_events.assign(bin=bins, **{feature_name(matched): with_events[COMPARED[matched]]})


def feature_name(matched: str) -> str:
    return f"{COMPARED[matched]}_at_matched_{matched}"


def match(
    trials: pd.DataFrame, matched: str, n_trimmings: int, streams: Streams
) -> tuple[pd.DataFrame, pd.DataFrame, Array]:
    """The two tables, and recordings × trimmings of label 1's mean less label 0's.

    A trimming drops trials at random until both labels have as many in each bin.
    """
    n_trials = trials["recording"].value_counts()
    mean_rows = []
    histogram_rows = []
    differences = []
    for recording, binned in in_bins(trials, matched).groupby("recording", sort=False):
        rng = streams(matched, recording)
        values = binned[COMPARED[matched]].to_numpy(float)
        bins = binned["bin"].to_numpy(float)
        labels = binned["label"].to_numpy(float)

        sums = np.zeros((2, n_trimmings))  # of the kept values, on label 1 and on label 0
        n_kept = 0  # on each label
        for start in np.unique(bins):
            on_label1 = values[(bins == start) & (labels == 1)]
            on_label0 = values[(bins == start) & (labels == 0)]
            n_matched = min(len(on_label1), len(on_label0))
            sums[0] += shuffles(on_label1, n_trimmings, rng)[:, :n_matched].sum(axis=1)
            sums[1] += shuffles(on_label0, n_trimmings, rng)[:, :n_matched].sum(axis=1)
            histogram_rows.append((recording, start, len(on_label1), len(on_label0), n_matched))
            n_kept += n_matched
        if n_kept:
            kept_percent = 100 * 2 * n_kept / n_trials[recording]
            mean_label1, mean_label0 = sums.mean(axis=1) / n_kept
            mean_rows.append((recording, kept_percent, mean_label1, mean_label0))
            differences.append((sums[0] - sums[1]) / n_kept)
    return (
        _as_table(mean_rows, MATCHING, matched),
        _as_table(histogram_rows, HISTOGRAMS, matched),
        np.reshape(differences, (-1, n_trimmings)),
    )


def _as_table(rows: Sequence[tuple[object, ...]], spec: TableSpec, matched: str) -> pd.DataFrame:
    """From rows that have each of the table's columns but `matched`."""
    columns = [name for name in spec.columns if name != "matched"]
    return pd.DataFrame(rows, columns=columns).assign(matched=matched)


def matching_statistics(
    matched: str, table: pd.DataFrame, differences: Array
) -> Iterator[Statistic]:
    name = feature_name(matched)
    yield mean_statistic(
        f"matched_{matched}.kept_percent", "Trials left after matching", table["kept_percent"]
    )
    yield from paired_statistics(name, table)
    p_quantiles = np.quantile(one_sample_t_p(differences), [0.025, 0.5, 0.975])
    for end, p in zip(("low", "median", "high"), p_quantiles, strict=True):
        description = "The t-test's p after one trimming: its median, or an end of its middle 95%"
        yield Statistic(f"{name}.trimmed_p_{end}", description, p, len(table))
