"""The recordings' pairs as tables."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.design.cells import by_subject, with_cells
from rhythmlab.io.results import TableSpec, stack, stacked
from rhythmlab.methods.welch_coherence import coherence_interval, debiased
from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.eeg_coherence.group import bands as of_protocol
from rhythmlab.studies.eeg_coherence.group import spectra as of_quality
from rhythmlab.studies.eeg_coherence.recording.coherence import SHORTENED, band_means

_SHARED = (
    "recording",
    "pair",
    "band",
    "coherence",
    "ci_low",
    "ci_high",
    "imaginary_coherence",
    "debiased_coherence",
    "debiased_wpli",
    "n_epochs",
    "reason",
)
COHERENCE = TableSpec(
    "coherence",
    "Coherence of every two channels in each band, as the mean over its bins.",
    {name: of_protocol.COHERENCE.columns[name] for name in _SHARED}
    | {
        "first": "The pair's first channel",
        "second": "Its second",
        "shares_electrode": "Whether they have an electrode in common",
    },
)
CHANNEL_MEANS = TableSpec(
    "channel_means",
    "Each channel's mean over its pairs.",
    {"recording": "The recording's id", "channel": "The channel or derivation"}
    | {name: COHERENCE.columns[name] for name in ("band", "debiased_coherence", "debiased_wpli")}
    | {"n_epochs": "The mean of its pairs' epochs"},
)
QUALITY = TableSpec(
    "quality",
    "What was used of each recording. Epochs are counted for the pair that lost the most.",
    {
        name: of_quality.QUALITY.columns[name]
        for name in (
            "recording",
            "sfreq_hz",
            "interval_s",
            "n_epochs_found",
            "n_epochs",
            "n_pairs_missing",
            "electrode_faults",
            "eog_channels",
            "ocular_correction",
        )
    },
)
_PER_PAIR = ("coherency", "wpli", *SHORTENED.values())


def with_the_same_pairs(analyses: Analyses) -> tuple[dict[str, Analysis], pd.DataFrame]:
    """Each recording with a row for every pair that any has, and the channels' places."""
    places = stacked(analyses, "places")
    spelling = dict(zip(places["channel"], with_one_spelling(places["channel"]), strict=True))
    tables = {}
    for name, analysis in analyses.items():
        first = analysis["pairs"]["first"].map(spelling)
        second = analysis["pairs"]["second"].map(spelling)
        respelt = analysis["pairs"].assign(first=first, second=second)
        tables[name] = respelt.set_axis(first + "--" + second).rename_axis("pair")
    of_pair = ["first", "second", "shares_electrode"]
    all_pairs = pd.concat(tables.values())[of_pair]
    all_pairs = all_pairs[~all_pairs.index.duplicated()]

    if_absent = {"n_epochs": 0, "n_independent": 0, "reason": "a channel is not in the file"}
    aligned: dict[str, Analysis] = {}
    for name, table in tables.items():
        pairs = all_pairs.join(table.drop(columns=of_pair)).fillna(if_absent)
        pairs = pairs.astype({"n_epochs": int}).reset_index()
        rows = table.index.get_indexer(all_pairs.index)  # -1 for a pair that this one lacks
        arrays = {item: analyses[name][item][rows] for item in _PER_PAIR}
        for values in arrays.values():
            values[rows < 0] = np.nan
        aligned[name] = {"pairs": pairs, "freqs_hz": analyses[name]["freqs_hz"], **arrays}
    return aligned, places.assign(channel=places["channel"].map(spelling))


def pairs_in_bands(analysis: Analysis, bands: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """One recording's rows of `COHERENCE`: each pair in each band."""
    pairs = analysis["pairs"]
    squared = np.abs(analysis["coherency"]) ** 2
    per_bin = {
        "coherence": squared,
        "imaginary_coherence": np.where(np.isnan(squared), np.nan, analysis["coherency"].imag),
        "debiased_coherence": debiased(squared, pairs[["chance_coherence"]].to_numpy()),
        "debiased_wpli": analysis["wpli"],
    }
    _, band_weights = band_means(analysis["freqs_hz"], bands)
    per_band = {name: (values @ band_weights.T).ravel() for name, values in per_bin.items()}
    rows = pairs.merge(pd.DataFrame({"band": list(bands)}), how="cross").assign(**per_band)
    low, high = coherence_interval(
        rows["coherence"].to_numpy(), rows["n_independent"].clip(2).to_numpy()
    )
    is_silent = rows["coherence"].isna() & (rows["reason"] == "")
    return rows.assign(
        ci_low=low,
        ci_high=high,
        reason=rows["reason"].mask(is_silent, "a derivation has no signal"),
    )


def channel_means(coherence: pd.DataFrame) -> pd.DataFrame:
    """The rows of `CHANNEL_MEANS`. A pair counts for both of its channels."""
    both = stack([coherence.assign(channel=coherence[side]) for side in ("first", "second")])
    by_channel = both.groupby(["recording", "channel", "band"], sort=False)
    return by_channel[["debiased_coherence", "debiased_wpli", "n_epochs"]].mean().reset_index()


def mean_statistics(means: pd.DataFrame, sheet: pd.DataFrame) -> Iterator[Statistic]:
    table = with_cells(means, sheet)
    for name in SHORTENED:
        of_subjects = by_subject(table, ["band"], name, "n_epochs")
        for (cell, band), values in of_subjects.groupby(["cell", "band"], sort=False):
            yield mean_statistic(
                f"{cell}.{band}.{name}",
                "The mean over all pairs; n counts subjects",
                values,
                origin="added",
            )
