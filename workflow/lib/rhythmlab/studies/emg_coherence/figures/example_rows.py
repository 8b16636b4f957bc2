"""The example recording's rows, by condition."""

from itertools import cycle

import pandas as pd

from rhythmlab.job import Job
from rhythmlab.report.style import PALETTE
from rhythmlab.settings import Example
from rhythmlab.studies.emg_coherence.params import CoherenceBand


def condition_colors(peaks: pd.DataFrame) -> dict[str, str]:
    return dict(zip(peaks["condition"].unique(), cycle(PALETTE), strict=False))


def example_conditions(job: Job) -> list[tuple[pd.DataFrame, pd.Series, str]]:
    """Each condition's spectrum up to a little past the band, its row of peaks, and its colour."""
    table, peaks = job.table("coherence"), job.table("peaks")
    recording = job.settings(Example).example or peaks["recording"].iloc[0]
    top_hz = 1.1 * job.settings(CoherenceBand).coherence_band_hz[1]
    table = table[(table["recording"] == recording) & (table["freq_hz"] <= top_hz)]
    colors = condition_colors(peaks)
    return [
        (table[table["condition"] == peak["condition"]], peak, colors[peak["condition"]])
        for _, peak in peaks[peaks["recording"] == recording].iterrows()
    ]
