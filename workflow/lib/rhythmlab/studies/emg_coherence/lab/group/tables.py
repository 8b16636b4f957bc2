"""The recordings' pairs as tables, and their spectra as means over subjects."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.design.cells import by_subject, with_cells
from rhythmlab.io.results import TableSpec, stacked
from rhythmlab.preparation.channels import with_one_spelling
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.emg_coherence.group import peaks as of_paper

ITEMS = {"lfp": "The cortical channel or derivation", "emg": "The muscle's"}
_KEY = {name: of_paper.COHERENCE.columns[name] for name in ("recording", "condition")} | ITEMS
_SPECTRUM = {
    "magnitude": "|C|, not squared",
    "magnitude_sd": "Its jackknife error, with blocks of epochs left out",
    "phase_rad": "Positive where the cortex leads",
    **{
        name: of_paper.COHERENCE.columns[name]
        for name in ("snr", "lfp_power_per_hz", "emg_power_per_hz", "lfp_unit", "emg_unit")
    },
    "n_epochs": "Epochs in which both signals were usable",
    "corrected_level": "The |C| at which p_corrected is `alpha`; n/a outside `coherence_band_hz`",
}
_CORRECTED = "corrected over all pairs and the frequencies of `coherence_band_hz`"
COHERENCE = TableSpec(
    "coherence",
    "Coherence of every cortical channel with every muscle, at every frequency.",
    {
        **_KEY,
        "freq_hz": "Frequency",
        **_SPECTRUM,
        "magnitude_ci_low": "Lower end of the 95% interval of |C|",
        "magnitude_ci_high": "Upper end",
        "debiased_coherence": "|C|² with no bias from a finite number of epochs. It can be "
        "negative",
        "p": "The chance of this coherence between unrelated signals, not corrected",
        "p_corrected": f"The same, {_CORRECTED}",
    },
)
PEAKS = TableSpec(
    "peaks",
    "Each pair at its peak, and over the band.",
    {
        **_KEY,
        "freq_hz": "Where |C| is largest in `coherence_band_hz`, or the EMG's power in any "
        "`movement_band_hz`",
        **_SPECTRUM,
        **{name: of_paper.PEAKS.columns[name] for name in ("max_magnitude", "max_freq_hz")},
        "band_coherence": "The mean of the debiased |C|² over that band. Compare this, not the "
        "peak",
        "p_corrected": f"The lowest p in that band, {_CORRECTED}",
    },
)
QUALITY = TableSpec(
    "quality",
    "The pairs and epochs of each recording and condition.",
    {
        "recording": _KEY["recording"],
        "condition": _KEY["condition"],
        "sfreq_hz": "The rate after subsampling",
        "n_pairs": "Pairs that were analysed",
        "n_epochs_found": "Epochs in the condition's spans",
        "median_n_epochs": "Those that the median pair has",
        "least_n_epochs": "The fewest that a pair has",
        "channels_lost": "The channels that are in no pair, and why",
    },
)
GROUP_SPECTRA = TableSpec(
    "group_spectra",
    "Each pair's spectrum of debiased |C|², as the mean over subjects.",
    {
        "cell": "The group and the condition",
        **ITEMS,
        "freq_hz": "Frequency",
        "debiased_coherence": "The mean",
        "sem": "Its standard error",
        "n": "Subjects",
    },
)


def gathered(analyses: Analyses, name: str) -> pd.DataFrame:
    """That table of every recording, with each channel spelt in one way."""
    table = stacked(analyses, name)
    return table.assign(**{item: with_one_spelling(table[item]) for item in ITEMS})


def group_spectra(coherence: pd.DataFrame, sheet: pd.DataFrame, step_hz: float) -> pd.DataFrame:
    """The rows of `GROUP_SPECTRA`."""
    table = with_cells(coherence, sheet)
    # Files of different rates can have bins that differ slightly, so each goes to the nearest step.
    table = table.assign(freq_hz=(table["freq_hz"] / step_hz).round() * step_hz)
    keys = [*ITEMS, "freq_hz"]
    of_subjects = by_subject(table, keys, "debiased_coherence", "n_epochs")
    by_bin = of_subjects.groupby(["cell", *keys], sort=False)
    return by_bin.agg(debiased_coherence="mean", sem="sem", n="count").reset_index()


def muscle_statistics(
    peaks: pd.DataFrame, sheet: pd.DataFrame, alpha: float
) -> Iterator[Statistic]:
    """Each muscle's mean coherence with the cortex, and how often it is significant."""
    table = with_cells(peaks, sheet)
    by_pair = by_subject(table, list(ITEMS), "band_coherence", "n_epochs")
    means = by_pair.groupby(["cell", "emg", "subject"], sort=False).mean()
    for (cell, muscle), of_subjects in means.groupby(["cell", "emg"], sort=False):
        yield mean_statistic(
            f"{cell}.{muscle}.band_coherence",
            "Debiased |C|² over the band and all cortical channels; n counts subjects",
            of_subjects,
            origin="added",
        )
    lowest_p = table.groupby(["cell", "emg", "recording"], sort=False)["p_corrected"].min()
    for (cell, muscle), of_recordings in lowest_p.groupby(["cell", "emg"], sort=False):
        yield Statistic(
            f"{cell}.{muscle}.n_significant",
            "Recordings in which some cortical channel exceeds the corrected level",
            (of_recordings <= alpha).sum(),
            len(of_recordings),
            origin="added",
        )
