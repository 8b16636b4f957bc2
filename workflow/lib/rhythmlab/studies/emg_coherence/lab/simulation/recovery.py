"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.methods.intervals import binomial_p
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.emg_coherence.lab.simulation.settings import (
    CONDITIONS,
    COUPLED,
    FOCUS,
    PEAK_HZ,
)


def against_truth(truth: Analyses, peaks: pd.DataFrame) -> Iterator[Statistic]:
    yield Statistic(
        "planted.magnitude", "", next(iter(truth.values()))["planted"]["hold_magnitude"], len(truth)
    )
    is_coupled = (peaks["emg"] == COUPLED) & (peaks["condition"] == CONDITIONS[1])
    if len(at_focus := peaks[is_coupled & (peaks["lfp"] == FOCUS)]):
        means = peaks.groupby(["condition", "emg", "lfp"])["band_coherence"].mean()
        yield Statistic(
            "planted.focus_rank",
            "",
            means.rank(ascending=False)[CONDITIONS[1], COUPLED, FOCUS],
            len(truth),
        )
        yield Statistic(
            "planted.frequency_error_hz",
            "",
            abs(at_focus["max_freq_hz"].median() - PEAK_HZ),
            len(truth),
        )
        yield Statistic(
            "planted.found_percent", "", 100 * (at_focus["p_corrected"] <= 0.05).mean(), len(truth)
        )
    lowest = peaks[~is_coupled].groupby(["recording", "condition"])["p_corrected"].min()
    n_false = int((lowest <= 0.05).sum())
    yield Statistic(
        "planted.n_false", "", n_false, len(lowest), p=float(binomial_p(n_false, len(lowest), 0.05))
    )
