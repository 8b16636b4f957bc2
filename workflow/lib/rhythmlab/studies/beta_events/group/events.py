"""The maxima that are strong enough to be events."""

import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec, stacked
from rhythmlab.studies.beta_events.group.features import FEATURES, LABEL, TRIAL

EVENTS = TableSpec(
    "events",
    "Every event: a maximum of a trial's spectrogram, within the band and above the threshold.",
    {
        **TRIAL,
        **LABEL,
        "time_s": "Time of the maximum, in seconds from the stimulus",
        "freq_hz": "Frequency of the maximum",
        "power_fom": "Power at the maximum, in factors of the recording's median at that frequency",
        "duration_s": "Full width at half maximum, in time",
        "fspan_hz": "Full width at half maximum, in frequency",
    },
)
TRIALS = TableSpec(
    "trials",
    "The features of every analysed trial. Those of events are n/a where there is none.",
    {**TRIAL, **LABEL, **{name: f"The {meaning}" for name, meaning in FEATURES.items()}},
)


def events_above(analyses: Analyses, threshold_fom: float) -> pd.DataFrame:
    maxima = stacked(analyses, "maxima")
    events = maxima[maxima["power_fom"] > threshold_fom]
    for recording in sorted(set(analyses) - set(events["recording"])):
        warn(f"{recording}: has no event above {threshold_fom:g} times the median.")
    return events
