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
    if non_overlapping:
        return stacked(
            {name: {"own": regions_above(own, threshold_fom)} for name, own in analyses.items()},
            "own",
        )
    return stacked(analyses, "maxima").query("power_fom > @threshold_fom")


def warn_of_no_events(analyses: Analyses, events: pd.DataFrame, threshold_fom: float) -> None:
    for recording in sorted(set(analyses) - set(events["recording"])):
        warn(f"{recording}: has no event above {threshold_fom:g} times the median.")


def regions_above(analysis: Analysis, threshold_fom: float) -> pd.DataFrame:
    """The strongest maximum of each unbroken stretch in which the band exceeds the threshold."""
    events, sfreq = analysis["maxima"].query("power_fom > @threshold_fom"), analysis["sfreq"]
    # A column of False after each trial keeps a stretch from running into the next.
    is_above = np.pad(analysis["band_peak_fom"] > threshold_fom, ((0, 0), (0, 1)))
    row = pd.Index(analysis["trials"]["trial"]).get_indexer(events["trial"])
    sample = np.rint((events["time_s"].to_numpy() - analysis["start_s"]) * sfreq).astype(int)
    is_above[row, sample] = True
    spans = runs(is_above.ravel())
    region = np.searchsorted(spans[:, 0], row * is_above.shape[1] + sample, "right") - 1
    start_s, stop_s = analysis["start_s"] + spans[region].T % is_above.shape[1] / sfreq
    events = events.assign(start_s=start_s, stop_s=stop_s, n_maxima=np.bincount(region)[region])
    return events.loc[events["power_fom"].groupby(region).idxmax()]
