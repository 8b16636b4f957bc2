"""The example recording's rows, by condition."""

from itertools import cycle

import pandas as pd

from rhythmlab.report.style import PALETTE
from rhythmlab.studies.emg_coherence.params import Shown


def condition_colors(peaks: pd.DataFrame) -> dict[str, str]:
    return dict(zip(peaks["condition"].unique(), cycle(PALETTE), strict=False))


def example_conditions(
    table: pd.DataFrame, peaks: pd.DataFrame, shown: Shown
) -> list[tuple[pd.DataFrame, pd.Series, str]]:
    """Each condition's spectrum up to a little past the band, its row of peaks, and its colour."""
    recording = shown.example or peaks["recording"].iloc[0]
    top_hz = 1.1 * shown.coherence_band_hz[1]
    table = table[(table["recording"] == recording) & (table["freq_hz"] <= top_hz)]
    colors = condition_colors(peaks)
    conditions = []
    for _, peak in peaks[peaks["recording"] == recording].iterrows():
        spectrum = table[table["condition"] == peak["condition"]]
        conditions.append((spectrum, peak, colors[peak["condition"]]))
    return conditions
