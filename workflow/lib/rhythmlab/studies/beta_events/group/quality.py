"""What was kept of each recording, and what was left out and why."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.io.results import TableSpec
from rhythmlab.studies.beta_events.group.features import LABEL, RECORDING, TRIAL

SELECTION = TableSpec(
    "selection",
    "Every trial found, and whether it was analysed.",
    {
        **TRIAL,
        **LABEL,
        "onset_s": "Time of the stimulus in a continuous recording",
        "amplitude": "Stimulus amplitude, in the unit of the events table",
        "fitted_detection": "The session's psychometric curve at that amplitude",
        "kept": "Whether the trial was analysed",
        "reason": "The first reason that ruled it out",
    },
)
QUALITY = TableSpec(
    "quality",
    "The channel, rate and numbers of trials of each recording.",
    {
        **RECORDING,
        "channel": "The channel analysed",
        "sfreq_hz": "The sampling rate at which it was analysed",
        "n_found": "Trials found",
        "n_kept": "Trials analysed",
        "n_label1": "Of those, trials with label 1",
        "n_label0": "Of those, trials with label 0",
    },
)


def count_trials(selection: pd.DataFrame, analyses: Analyses) -> pd.DataFrame:
    rows = []
    for recording, trials in selection.groupby("recording", sort=False):
        labels = trials["label"][trials["kept"]]
        rows.append(
            {
                "recording": recording,
                "channel": analyses[recording]["channel"],
                "sfreq_hz": analyses[recording]["sfreq"],
                "n_found": len(trials),
                "n_kept": len(labels),
                "n_label1": (labels == 1).sum(),
                "n_label0": (labels == 0).sum(),
            }
        )
    return pd.DataFrame(rows)
