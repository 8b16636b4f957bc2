"""Densities of event features, on the paper's bins."""

import numpy as np
import pandas as pd

BIN_WIDTHS = {"n_events": 1, "power_fom": 0.2, "duration_s": 0.01, "fspan_hz": 1}
DENSITY = {
    "feature": "n_events (per trial), or a column of events.tsv",
    "bin_start": "Lower edge of the bin, in the feature's unit",
    "density": "Probability per unit of the feature. Only the first 500 bins are listed",
}
_MOST_BINS = 500


def densities(table: pd.DataFrame, column: str, width: float) -> pd.DataFrame:
    """Each recording's density of `column`, on bins that all recordings share."""
    values = table.dropna(subset=column)
    if values.empty:
        return pd.DataFrame(columns=["recording", "bin_start", "density"])
    # The margin keeps a value that lies on an edge in the upper bin despite rounding error.
    bins = np.floor(values[column] / width + 1e-6).astype(int)
    shown = np.arange(bins.min(), min(bins.max() + 1, bins.min() + _MOST_BINS))
    frames = []
    for recording, of_recording in bins.groupby(values["recording"], sort=False):
        counts = of_recording.value_counts().reindex(shown, fill_value=0).to_numpy()
        density = counts / len(of_recording) / width
        frames.append(
            pd.DataFrame({"recording": recording, "bin_start": shown * width, "density": density})
        )
    return pd.concat(frames, ignore_index=True)


def feature_densities(trials: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """The densities of event number over trials, and of the other features over events."""
    frames = []
    for feature, width in BIN_WIDTHS.items():
        table = trials if feature == "n_events" else events
        frame = densities(table, feature, width)
        if len(frame):
            frames.append(frame.assign(feature=feature))
    return pd.concat(frames, ignore_index=True)
