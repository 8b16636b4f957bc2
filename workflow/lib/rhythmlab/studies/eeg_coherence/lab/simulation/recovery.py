"""The results set against what was planted. Nothing else sees the truth."""

from collections.abc import Iterator

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.preparation.names import split_label
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.eeg_coherence.params import Bands
from rhythmlab.studies.eeg_coherence.simulation.recovery import group_recovery

_SOURCES, _THETA_HZ = {"f3", "f4"}, (3, 7)


def against_truth(
    truth: Analyses, coherence: pd.DataFrame, comparisons: pd.DataFrame, settings: Bands
) -> Iterator[Statistic]:
    planted = next(iter(truth.values()))["planted"]
    difference = planted["case_coherence"] - planted["control_coherence"]
    yield Statistic("planted.group_distance", "", abs(difference), len(truth))
    bands = [
        name
        for name, (low, high) in settings.bands.items()
        if _THETA_HZ[0] <= low < high <= _THETA_HZ[1]
    ]
    lagged = coherence[coherence["band"].isin(bands)].groupby("pair")["debiased_wpli"].mean()
    for pair, rank in lagged.rank(ascending=False).items():
        if {split_label(name)[0] for name in pair.split("--")} == _SOURCES:
            yield Statistic("planted.lagged_rank", "", rank, len(lagged))
            yield from group_recovery(comparisons, pair, bands, difference, len(truth))
