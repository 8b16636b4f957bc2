"""Whether the protocol does what it says: its montage, correction, filter and intervals."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.job import Job
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.methods.wavelet_filter import passband_hz
from rhythmlab.report.statistics import Statistic, mean_statistic, statistics_frame
from rhythmlab.studies.eeg_coherence.params import PROTOCOL_LEVELS, SFREQ


def run(job: Job) -> None:
    sheet = job.table("recordings").set_index("recording")
    subject_of = sheet["subject"].mask(sheet["subject"] == "", sheet.index)

    def per_subject(table: pd.DataFrame, values: pd.Series) -> pd.Series:
        return values.groupby(table["recording"].map(subject_of)).mean()

    coherence, quality = job.table("coherence"), job.table("quality")
    statistics = [
        mean_statistic(
            f"coherence.{band}.{pair_class}",
            "Mean squared coherence over the class's pairs; n counts subjects",
            per_subject(own, own["coherence"]),
        )
        for (band, pair_class), own in coherence.groupby(["band", "pair_class"], sort=False)
    ]
    pairs = job.table("pairs")
    is_bipolar = pairs["first"].str.contains("-") & pairs["second"].str.contains("-")
    separate = coherence[
        coherence["pair"].isin(pairs["pair"][is_bipolar & ~pairs["shares_electrode"]])
    ]
    change = per_subject(separate, separate["coherence"] - separate["monopolar_coherence"])
    halves = job.bundle("collect")["halves"]
    statistics += [
        mean_statistic(
            "bipolar_minus_monopolar",
            "Mean over bands, and over bipolar pairs with no shared electrode; n counts subjects",
            change,
            p=signed_rank_p(change, "less"),
            test="Wilcoxon signed-rank, left-tailed",
            origin="added",
        ),
        mean_statistic(
            "eog_coherence.remaining_percent",
            "The EEG's highest coherence with the EOG after the correction, against that before",
            per_subject(
                quality, 100 * quality["eog_coherence_after"] / quality["eog_coherence_before"]
            ),
            origin="added",
        ),
        mean_statistic(
            "halves_agree_percent",
            "Values on which a recording's two halves agree as closely as the intervals predict",
            per_subject(halves, 100 * halves["halves_agree"]),
            origin="added",
        ),
        *_filter_edges(),
    ]
    job.save_bundle(statistics=statistics_frame(statistics))


def _filter_edges() -> Iterator[Statistic]:
    for edge, freq_hz in zip(("low", "high"), passband_hz(PROTOCOL_LEVELS, SFREQ), strict=True):
        description = "Half-power edge of the protocol's filter, levels d6 to d3; it uses no data"
        yield Statistic(f"protocol_filter.{edge}_hz", description, freq_hz, 1, origin="added")
