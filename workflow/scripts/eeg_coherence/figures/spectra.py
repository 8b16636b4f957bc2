"""Coherence spectra."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import stdtrit

from rhythmlab.design.units import subjects_of
from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import PALETTE, new_figure, save_figure
from rhythmlab.studies.eeg_coherence.params import Bands

_MOST_PAIRS = 36
_COLUMNS = 4


def _spectrum(panel: Axes, table: pd.DataFrame, color: str, label: str) -> None:
    """The mean over subjects with its t interval, or a single subject with its estimate's."""
    subjects = table.groupby(["freq_hz", "subject"])[["coherence", "ci_low", "ci_high"]].mean()
    means = subjects.groupby("freq_hz").mean()
    n_subjects = table["subject"].nunique()
    mean = means["coherence"]
    low = means["ci_low"]
    high = means["ci_high"]
    if n_subjects > 1:
        margin = stdtrit(n_subjects - 1, 0.975) * subjects.groupby("freq_hz")["coherence"].sem()
        low = np.maximum(mean - margin, 0)
        high = np.minimum(mean + margin, 1)
    line_with_band(panel, means.index, mean, low, high, color, label=label, linewidth=0.8)


def _line_names(sheet: pd.DataFrame) -> pd.Series:
    """Each recording's line: its condition, or else its group, if there are colours for them."""
    for column in ("condition", "group"):
        if 1 < sheet[column].nunique() <= len(PALETTE):
            return sheet[column].replace("", f"no {column}")
    return pd.Series("All recordings", index=sheet.index)


job = current_job()
sheet = job.table("recordings")
sheet = sheet.assign(line=_line_names(sheet), subject=subjects_of(sheet))
table = job.table("spectra").merge(sheet[["recording", "subject", "line"]], on="recording")
colors = dict(zip(sheet["line"].unique(), PALETTE, strict=False))
pairs = list(table.groupby("pair", sort=False))[:_MOST_PAIRS]
n_columns = min(_COLUMNS, len(pairs))
n_rows = math.ceil(len(pairs) / n_columns)

figure = new_figure(max(1.05 * n_rows + 0.7, 2.6))
panels = figure.subplots(n_rows, n_columns, squeeze=False).ravel()
for number, (panel, (pair, of_pair)) in enumerate(zip(panels, pairs, strict=False)):
    for shade, band in enumerate(job.settings(Bands).bands.values()):
        panel.axvspan(*band, color=("0.95", "0.9")[shade % 2], linewidth=0, zorder=0)
    for line, of_line in of_pair.groupby("line", sort=False):
        _spectrum(panel, of_line, colors[line], line)
    panel.set(
        xlim=(table["freq_hz"].min(), table["freq_hz"].max()), ylim=(0, 1), yticks=[0, 0.5, 1]
    )
    panel.set_title(pair, fontsize=7, pad=2)
    panel.tick_params(
        labelleft=number % n_columns == 0, labelbottom=number >= len(pairs) - n_columns
    )
for panel in panels[len(pairs) :]:
    panel.remove()
for panel in panels[len(pairs) - n_columns : len(pairs)]:
    panel.set_xlabel("Frequency (Hz)")
figure.supylabel("Squared coherence", fontsize=8)
figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
