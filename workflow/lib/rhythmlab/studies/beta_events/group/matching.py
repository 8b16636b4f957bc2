"""Rate and timing, each compared where the conditions are matched in the other."""

from collections.abc import Iterator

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
    own = trials[trials["n_events"] > 0]
    bins = (
        own["n_events"]
        if matched == "number"
        else (np.floor(own["last_time_s"] / _BIN_S + 1e-6) * _BIN_S).round(9)
    )
    return own.assign(bin=bins, **{feature_name(matched): own[COMPARED[matched]]})


def feature_name(matched: str) -> str:
    return f"{COMPARED[matched]}_at_matched_{matched}"


def match(
    trials: pd.DataFrame, matched: str, n_trimmings: int, streams: Streams
) -> tuple[pd.DataFrame, pd.DataFrame, Array]:
    """The two tables, and recordings × trimmings of label 1's mean less label 0's."""
    rows, counts, differences, sizes = [], [], [], trials["recording"].value_counts()
    for recording, own in in_bins(trials, matched).groupby("recording", sort=False):
        rng, sums, n_kept = streams(matched, recording), np.zeros((2, n_trimmings)), 0
        values, bins, labels = (
            own[name].to_numpy(float) for name in (COMPARED[matched], "bin", "label")
        )
        for start in np.unique(bins):
            sides = [values[(bins == start) & (labels == label)] for label in (1, 0)]
            n = min(map(len, sides))
            sums += [shuffles(side, n_trimmings, rng)[:, :n].sum(axis=1) for side in sides]
            counts.append((recording, start, *map(len, sides), n))
            n_kept += n
        if n_kept:
            rows.append((recording, 200 * n_kept / sizes[recording], *sums.mean(axis=1) / n_kept))
            differences.append((sums[0] - sums[1]) / n_kept)
    table, histograms = (
        pd.DataFrame(own, columns=[name for name in spec.columns if name != "matched"]).assign(
            matched=matched
        )
        for own, spec in ((rows, MATCHING), (counts, HISTOGRAMS))
    )
    return table, histograms, np.reshape(differences, (-1, n_trimmings))


def matching_statistics(
    matched: str, table: pd.DataFrame, differences: Array
) -> Iterator[Statistic]:
    name = feature_name(matched)
    yield mean_statistic(
        f"matched_{matched}.kept_percent", "Trials left after matching", table["kept_percent"]
    )
    yield from paired_statistics(name, table)
    for end, p in zip(
        ("low", "median", "high"),
        np.quantile(one_sample_t_p(differences), [0.025, 0.5, 0.975]),
        strict=True,
    ):
        description = "The t-test's p after one trimming: its median, or an end of its middle 95%"
        yield Statistic(f"{name}.trimmed_p_{end}", description, p, len(table))
