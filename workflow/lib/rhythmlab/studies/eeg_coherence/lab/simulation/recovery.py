"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.preparation.names import split_label
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.eeg_coherence.params import Bands
from rhythmlab.studies.eeg_coherence.simulation.recovery import group_recovery

_SOURCES = {"f3", "f4"}
_THETA_HZ = (3, 7)


def against_truth(
    truth: Analyses, coherence: pd.DataFrame, comparisons: pd.DataFrame, settings: Bands
) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    difference = planted["case_coherence"] - planted["control_coherence"]
    yield Statistic("planted.group_distance", "", abs(difference), len(truth))
    theta_bands = [
        name
        for name, (low, high) in settings.bands.items()
        if _THETA_HZ[0] <= low < high <= _THETA_HZ[1]
    ]
    wpli = coherence[coherence["band"].isin(theta_bands)].groupby("pair")["debiased_wpli"].mean()
    for pair, rank in wpli.rank(ascending=False).items():
        electrodes = {split_label(name)[0] for name in pair.split("--")}
        if electrodes == _SOURCES:
            yield Statistic("planted.lagged_rank", "", rank, len(wpli))
            yield from group_recovery(comparisons, pair, theta_bands, difference, len(truth))
