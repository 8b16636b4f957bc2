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
    planted = next(iter(truth.values()))["planted"]
    yield Statistic("planted.magnitude", "", planted["hold_magnitude"], len(truth))

    hold = CONDITIONS[1]
    is_coupled = (peaks["emg"] == COUPLED) & (peaks["condition"] == hold)
    at_focus = peaks[is_coupled & (peaks["lfp"] == FOCUS)]
    if len(at_focus):
        means = peaks.groupby(["condition", "emg", "lfp"])["band_coherence"].mean()
        rank = means.rank(ascending=False)[hold, COUPLED, FOCUS]
        yield Statistic("planted.focus_rank", "", rank, len(truth))
        error_hz = abs(at_focus["max_freq_hz"].median() - PEAK_HZ)
        yield Statistic("planted.frequency_error_hz", "", error_hz, len(truth))
        found_percent = 100 * (at_focus["p_corrected"] <= 0.05).mean()
        yield Statistic("planted.found_percent", "", found_percent, len(truth))

    # Where nothing was planted, each recording and condition has a 5% chance of a false find.
    lowest_p = peaks[~is_coupled].groupby(["recording", "condition"])["p_corrected"].min()
    n_false = int((lowest_p <= 0.05).sum())
    p = float(binomial_p(n_false, len(lowest_p), 0.05))
    yield Statistic("planted.n_false", "", n_false, len(lowest_p), p=p)
