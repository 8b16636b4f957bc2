"""Whether the protocol does what it says: its montage, correction, filter and intervals."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from rhythmlab.design.units import subjects_of
from rhythmlab.methods.intervals import binomial_interval
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.methods.wavelet_filter import passband_hz
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.eeg_coherence.params import PROTOCOL_LEVELS, SFREQ


def mean_coherence(coherence: pd.DataFrame) -> Iterator[Statistic]:
    for (band, pair_class), rows in coherence.groupby(["band", "pair_class"], sort=False):
        yield mean_statistic(
            f"coherence.{band}.{pair_class}",
            "Mean squared coherence over the class's pairs; n counts subjects",
            rows["coherence"].groupby(subjects_of(rows)).mean(),
        )


def montage_effect(coherence: pd.DataFrame, pairs: pd.DataFrame) -> Statistic:
    is_bipolar = pairs["first"].str.contains("-") & pairs["second"].str.contains("-")
    separate_pairs = pairs["pair"][is_bipolar & ~pairs["shares_electrode"]]
    rows = coherence[coherence["pair"].isin(separate_pairs)]
    change = (rows["coherence"] - rows["monopolar_coherence"]).groupby(subjects_of(rows)).mean()
    return mean_statistic(
        "bipolar_minus_monopolar",
        "Mean over bands, and over bipolar pairs with no shared electrode; n counts subjects",
        change,
        p=signed_rank_p(change, "less"),
        test="Wilcoxon signed-rank, left-tailed",
        origin="added",
    )


def remaining_eog(quality: pd.DataFrame) -> Iterator[Statistic]:
    for name, what in (
        ("eog_coherence", "The EEG's highest coherence with the EOG"),
        ("ocular_excess", "The amplitude that eye movements add to the EEG"),
    ):
        percent = 100 * quality[f"{name}_after"] / quality[f"{name}_before"]
        yield mean_statistic(
            f"{name}.remaining_percent",
            f"{what} after the correction, against that before",
            percent.groupby(subjects_of(quality)).mean(),
            origin="added",
        )


def agreement_of_halves(halves: pd.DataFrame) -> Statistic:
    percent = mean_statistic(
        "halves_agree_percent",
        "Values on which a recording's two halves agree as closely as the intervals predict",
        (100 * halves["halves_agree"]).groupby(subjects_of(halves)).mean(),
        origin="added",
    )
    # Where every subject is at 100%, the t interval has no width, so the binomial one widens it.
    n = np.array(halves["halves_agree"].count())
    low, high = binomial_interval(n * percent.value / 100, n)
    return replace(
        percent,
        ci_low=min(percent.ci_low, 100 * float(low)),
        ci_high=min(max(percent.ci_high, 100 * float(high)), 100),
    )


def filter_edges() -> Iterator[Statistic]:
    for edge, freq_hz in zip(("low", "high"), passband_hz(PROTOCOL_LEVELS, SFREQ), strict=True):
        description = "Half-power edge of the protocol's filter, levels d6 to d3; it uses no data"
        yield Statistic(f"protocol_filter.{edge}_hz", description, freq_hz, 1, origin="added")
