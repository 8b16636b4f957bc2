"""Average the bins into bands, and gather the recordings into tables."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.io.recording import check_bands
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.welch_coherence import coherence_interval, debiased
from rhythmlab.studies.eeg_coherence.recording.coherence import band_bins
from rhythmlab.studies.eeg_coherence.recording.montage import Pair

_KEY = {"recording": "The recording's id", "pair": "Two derivations, joined by --"}
_BAND = {"band": "A name from `bands`"}
_ESTIMATE = {
    "coherence": "Squared coherence, from 0 to 1",
    "ci_low": "Lower end of its 95% interval, on the count of non-overlapping epochs",
    "ci_high": "Upper end",
    "imaginary_coherence": "Imaginary part of coherency, not squared; positive where the first "
    "derivation leads. Volume conduction cannot produce it",
}
WPLI = {
    "debiased_wpli": "Debiased squared weighted phase-lag index, which volume conduction cannot "
    "produce either"
}
_REASON = {"reason": "Why the values are missing"}
COHERENCE = TableSpec(
    "coherence",
    "Coherence of each pair in each band, as the mean over its bins.",
    {
        **_KEY,
        "pair_class": "Such as interhemispheric_sagittal",
        **_BAND,
        **_ESTIMATE,
        "debiased_coherence": "Coherence less the bias of a finite number of epochs. Use it to "
        "compare recordings of different lengths",
        **WPLI,
        "uncorrected_coherence": "Coherence without the ocular correction",
        "monopolar_coherence": "Mean coherence of the corresponding electrodes, as recorded",
        "n_epochs": "Epochs in which all of its electrodes were usable",
        "ocular_correction": "Whether it was applied, or why not",
        **_REASON,
    },
)
MONOPOLAR = TableSpec(
    "monopolar_coherence",
    "Coherence between the corresponding electrodes of each pair, against the recording reference.",
    {**_KEY, "pair": "Two electrodes, joined by --", **_BAND, **_ESTIMATE, **_REASON},
)
WIDE = TableSpec(
    "coherence_wide",
    "The coherence column of coherence.tsv, with a row per recording.",
    {"recording": _KEY["recording"]},
)


def one_row_each(bipolar: pd.DataFrame) -> tuple[TableSpec, pd.DataFrame]:
    """The table `WIDE`, with a column for each pair and band."""
    names = list(dict.fromkeys(bipolar["pair"] + " " + bipolar["band"]))
    wide = pd.DataFrame(bipolar["coherence"].to_numpy().reshape(-1, len(names)), columns=names)
    spec = WIDE.with_columns(names, "Squared coherence of this pair and band")
    return spec, wide.assign(recording=bipolar["recording"].unique())


def band_tables(
    recording: str, analysis: Analysis, bands: Mapping[str, tuple[float, float]], pairs: list[Pair]
) -> Iterator[pd.DataFrame]:
    """One recording's rows of `COHERENCE`, and then its rows of `MONOPOLAR`."""
    quality = analysis["quality"].iloc[0]
    freqs_hz = analysis["freqs_hz"]
    check_bands(recording, quality["sfreq_hz"], bands)

    def in_bands(per_bin: Array) -> Array:
        """Pairs × frequencies to a value for each pair and band."""
        means = [per_bin[:, band_bins(freqs_hz, band)].mean(axis=1) for band in bands.values()]
        return np.column_stack(means).ravel()

    def table(names: pd.DataFrame, coherency: Array) -> pd.DataFrame:
        rows = names.merge(pd.DataFrame({"band": list(bands)}), how="cross")
        coherence = in_bands(np.abs(coherency) ** 2)
        low, high = coherence_interval(coherence, rows["n_independent"].clip(2).to_numpy())
        is_silent = np.isnan(coherence) & (rows["reason"] == "")
        return rows.assign(
            recording=recording,
            coherence=coherence,
            ci_low=low,
            ci_high=high,
            imaginary_coherence=in_bands(coherency.imag),
            reason=rows["reason"].mask(is_silent, "a derivation has no signal"),
        )

    monopolar = table(analysis["monopolar_pairs"], analysis["monopolar"])
    names = analysis["pairs"].assign(pair_class=[pair.pair_class for pair in pairs])
    squared = np.abs(analysis["coherency"]) ** 2
    first_half, second_half = (in_bands(np.abs(half) ** 2) for half in analysis["halves"])
    n_in_half = names["n_independent"].clip(4).to_numpy().repeat(len(bands)) / 2
    yield table(names, analysis["coherency"]).assign(
        debiased_coherence=in_bands(debiased(squared, names[["chance_coherence"]].to_numpy())),
        debiased_wpli=in_bands(analysis["wpli"]),
        uncorrected_coherence=in_bands(np.abs(analysis["uncorrected"]) ** 2),
        monopolar_coherence=in_bands(_monopolar_counterparts(analysis, pairs)),
        ocular_correction=quality["ocular_correction"],
        halves_agree=_agree(first_half, second_half, n_in_half),
    )
    yield monopolar


def _monopolar_counterparts(analysis: Analysis, pairs: list[Pair]) -> Array:
    """Pairs × frequencies: the mean squared coherence of each pair's corresponding electrodes."""
    names = analysis["monopolar_pairs"]["pair"].unique()
    by_name = dict(zip(names, np.abs(analysis["monopolar"]) ** 2, strict=True))
    means = []
    for pair in pairs:
        spectra = [by_name[f"{first}--{second}"] for first, second in pair.monopolar()]
        means.append(np.mean(spectra, axis=0))
    return np.array(means)


def _agree(first: Array, second: Array, n_each: Array) -> Array:
    """1 where two estimates differ by no more than their intervals allow, and 0 elsewhere."""
    z_first, z_second = np.arctanh(np.sqrt(np.clip([first, second], 0, 1 - 1e-15)))
    agrees = np.abs(z_first - z_second) <= 1.96 / np.sqrt(n_each - 1)
    return np.where(np.isnan(first), np.nan, agrees)
