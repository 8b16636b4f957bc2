"""What the events of all the recordings show together."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.studies.emg_coherence.group.comparisons import check_rewarded
from rhythmlab.studies.emg_coherence.params import Params


def check_together(rehearsed: Analyses, sheet: pd.DataFrame, params: Params) -> None:
    conditions = [name for own in rehearsed.values() for name in own["conditions"]]
    check_rewarded(set(params.rewarded), conditions)
