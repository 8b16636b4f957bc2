"""Apply the threshold, and gather the recordings' events and trials."""

import pandas as pd

from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec
from rhythmlab.job import Job
from rhythmlab.studies.beta_events.features import FEATURES, LABEL, TRIAL, summarize_trials
from rhythmlab.studies.beta_events.params import Threshold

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


def run(job: Job) -> None:
    threshold = job.settings(Threshold).threshold
    maxima = job.stacked("maxima")
    events: pd.DataFrame = maxima[maxima["power_fom"] > threshold]
    for recording in sorted(set(job.analyses) - set(events["recording"])):
        warn(f"{recording}: has no event above {threshold:g} times the median.")
    job.save_table(EVENTS, events)
    job.save_table(TRIALS, summarize_trials(job.stacked("trials"), events))
    job.save_bundle()
