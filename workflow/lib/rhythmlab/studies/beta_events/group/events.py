"""The maxima that are strong enough to be events."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Analysis
from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec, stacked
from rhythmlab.methods.stretches import runs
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
        "channel": "The channel analysed",
    },
)
TRIALS = TableSpec(
    "trials",
    "The features of every analysed trial. Those of events are n/a where there is none.",
    {**TRIAL, **LABEL, **{name: f"The {meaning}" for name, meaning in FEATURES.items()}},
)


def events_above(
    analyses: Analyses, threshold_fom: float, *, non_overlapping: bool = False
) -> pd.DataFrame:
    """All recordings' maxima above the threshold, or with `non_overlapping` one per stretch."""
    if non_overlapping:
        by_recording = {
            name: {"regions": regions_above(analysis, threshold_fom)}
            for name, analysis in analyses.items()
        }
        return stacked(by_recording, "regions")
    return stacked(analyses, "maxima").query("power_fom > @threshold_fom")


def warn_of_no_events(analyses: Analyses, events: pd.DataFrame, threshold_fom: float) -> None:
    for recording in sorted(set(analyses) - set(events["recording"])):
        warn(f"{recording}: has no event above {threshold_fom:g} times the median.")


def regions_above(analysis: Analysis, threshold_fom: float) -> pd.DataFrame:
    """The strongest maximum of each unbroken stretch in which the band exceeds the threshold."""
    events = analysis["maxima"].query("power_fom > @threshold_fom")
    sfreq = analysis["sfreq"]
    # A column of False after each trial keeps a stretch from running into the next.
    is_above = np.pad(analysis["band_peak_fom"] > threshold_fom, ((0, 0), (0, 1)))
    row = pd.Index(analysis["trials"]["trial"]).get_indexer(events["trial"])
    sample = np.rint((events["time_s"].to_numpy() - analysis["start_s"]) * sfreq).astype(int)
    is_above[row, sample] = True

    # The stretches are found with the trials laid end to end.
    row_length = is_above.shape[1]
    spans = runs(is_above.ravel())
    region = np.searchsorted(spans[:, 0], row * row_length + sample, "right") - 1
    spans_in_trial = spans[region].T % row_length
    start_s, stop_s = analysis["start_s"] + spans_in_trial / sfreq
    events = events.assign(start_s=start_s, stop_s=stop_s, n_maxima=np.bincount(region)[region])
    return events.loc[events["power_fom"].groupby(region).idxmax()]
