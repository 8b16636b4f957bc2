"""Each recording's coherence bin by bin, and its quality."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.welch_coherence import coherence_interval

SPECTRA = TableSpec(
    "spectra",
    "Coherence in each frequency bin of the filter's passband. Missing pairs are left out.",
    {
        "recording": "The recording's id",
        "pair": "Two derivations, joined by --",
        "freq_hz": "The bin's centre",
        "coherence": "Squared coherence",
        "ci_low": "Lower end of its 95% interval, on the count of non-overlapping epochs",
        "ci_high": "Upper end",
        "imaginary_coherence": "Imaginary part of coherency",
        "debiased_wpli": "Debiased squared weighted phase-lag index",
    },
)
QUALITY = TableSpec(
    "quality",
    "What was used of each recording. Epochs are counted for the pair that lost the most.",
    {
        "recording": "The recording's id",
        "sfreq_hz": "The file's sampling rate",
        "start_s": "Start of the analysed interval",
        "interval_s": "Its length",
        "n_epochs_found": "Epochs in the interval",
        "n_epochs": "Epochs kept",
        "n_bad_span": "Epochs dropped for touching a BAD span or a join",
        "n_flat_or_nan": "Epochs dropped for a flat, padded or NaN stretch",
        "n_artefact": "Epochs dropped for anything else that the screening found",
        "n_unlabelled": "Epochs dropped for lying outside the spans of `trial_type`",
        "n_independent": "The kept time in non-overlapping epochs, which the intervals use",
        "chance_coherence": "The mean coherence of unrelated signals over the kept epochs",
        "n_pairs_missing": "Pairs that could not be computed",
        "electrode_faults": "The electrodes that could not be used, and why",
        "eog_channels": "The EOG channels used",
        "ocular_correction": "Whether it was applied, or why not",
        "eog_coherence_before": "The highest coherence of an electrode with the EOG, below 8 Hz",
        "eog_coherence_after": "The same after the correction. Much of it can be brain activity",
        "ocular_excess_before": "The amplitude below 8 Hz that eye movements add, over that of "
        "quiet epochs, where it is highest; n/a if the eyes hardly show",
        "ocular_excess_after": "The same after the correction",
    },
)


def coherence_by_bin(analysis: Analysis) -> pd.DataFrame:
    """One recording's rows of `SPECTRA`, missing pairs included."""
    pairs = analysis["pairs"]
    freqs_hz = analysis["freqs_hz"]
    grid = pd.MultiIndex.from_product([pairs["pair"], freqs_hz], names=["pair", "freq_hz"])
    coherency = analysis["coherency"].ravel()
    coherence = np.abs(coherency) ** 2
    n_independent = pairs["n_independent"].clip(2).to_numpy().repeat(len(freqs_hz))
    low, high = coherence_interval(coherence, n_independent)
    return grid.to_frame(index=False).assign(
        coherence=coherence,
        ci_low=low,
        ci_high=high,
        imaginary_coherence=coherency.imag,
        debiased_wpli=analysis["wpli"].ravel(),
    )
