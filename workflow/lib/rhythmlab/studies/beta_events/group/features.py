"""The features of a trial, and how they follow from its events."""

import numpy as np
import pandas as pd

TRIAL_KEY = ["recording", "trial"]
FEATURES = {
    "mean_power_fom": "mean power in the band, in factors of the median",
    "n_events": "number of events",
    "event_power_fom": "mean power of the events, in factors of the median",
    "event_duration_s": "mean duration of the events, in seconds",
    "event_fspan_hz": "mean frequency span of the events, in Hz",
    "last_time_s": "time of the most recent event, in seconds from the stimulus",
    "last_power_fom": "power of the most recent event, in factors of the median",
    "last_duration_s": "duration of the most recent event, in seconds",
    "last_fspan_hz": "frequency span of the most recent event, in Hz",
}
EVENT_FEATURES = ("n_events", "event_power_fom", "event_duration_s", "event_fspan_hz")
LAST_FEATURES = ("last_time_s", "last_power_fom", "last_duration_s", "last_fspan_hz")

DRIFTS = "A drift over the session can cause this. Use the test named `within_blocks`."

RECORDING = {"recording": "The recording's id"}
TRIAL = {**RECORDING, "trial": "The trial's position in the recording, counted from 0"}
LABEL = {"label": "1 for the first of `conditions` (hit, attend-in), 0 for the second"}
FEATURE = {"feature": "A column of trials.tsv"}


def summarize_trials(trials: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """`trials` with the features of its events. Those of a trial with no event are NaN."""
    measures = ["power_fom", "duration_s", "fspan_hz"]
    # Of two events at the same time, the stronger counts as the most recent.
    by_trial = events.sort_values(["time_s", "power_fom"]).groupby(TRIAL_KEY)
    summaries = [
        by_trial.size().rename("n_events"),
        by_trial[measures].mean().add_prefix("event_"),
        by_trial[["time_s", *measures]].last().add_prefix("last_"),
    ]
    # Rounded, so that equal means stay tied in rank tests whatever the order of summation.
    summarized = trials.join(pd.concat(summaries, axis=1).round(9), on=TRIAL_KEY)
    return summarized.assign(n_events=summarized["n_events"].fillna(0).astype(int))


def by_label(trials: pd.DataFrame, feature: str) -> tuple[np.ndarray, np.ndarray]:
    """The feature's values on label 1 and on label 0, on the trials that have it."""
    values = trials[feature].to_numpy(float)
    labels = trials["label"].to_numpy(float)
    present = np.isfinite(values)
    return values[present & (labels == 1)], values[present & (labels == 0)]


def correlation(x: pd.Series | np.ndarray, y: pd.Series | np.ndarray) -> float:
    """Pearson's r over the pairs with no NaN; NaN if there are under three or one is constant."""
    pairs = np.array([x, y], dtype=float)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    if pairs.shape[1] < 3 or not np.ptp(pairs, axis=1).all():
        return np.nan
    return float(np.corrcoef(pairs)[0, 1])
