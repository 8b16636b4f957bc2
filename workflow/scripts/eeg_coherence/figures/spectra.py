"""Coherence spectra."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.special import stdtrit

from rhythmlab.design.units import subjects_of
from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import PALETTE, new_figure, save_figure
from rhythmlab.studies.eeg_coherence.params import Bands

_MOST_PAIRS, _COLUMNS = 36, 4


def _spectrum(panel: Axes, table: pd.DataFrame, color: str, label: str) -> None:
    subjects = table.groupby(["freq_hz", "subject"])[["coherence", "ci_low", "ci_high"]].mean()
    means, n = subjects.groupby("freq_hz").mean(), table["subject"].nunique()
    mean, low, high = means["coherence"], means["ci_low"], means["ci_high"]
    if n > 1:
        margin = stdtrit(n - 1, 0.975) * subjects.groupby("freq_hz")["coherence"].sem()
        low, high = np.maximum(mean - margin, 0), np.minimum(mean + margin, 1)
    line_with_band(panel, means.index, mean, low, high, color, label=label, linewidth=0.8)


job = current_job()
sheet = job.table("recordings")
split = next((c for c in ("condition", "group") if 1 < sheet[c].nunique() <= len(PALETTE)), None)
sheet = sheet.assign(
    line=sheet[split].replace("", f"no {split}") if split else "All recordings",
    subject=subjects_of(sheet),
)
table = job.table("spectra").merge(sheet[["recording", "subject", "line"]], on="recording")
colors = dict(zip(sheet["line"].unique(), PALETTE, strict=False))
pairs = list(table.groupby("pair", sort=False))[:_MOST_PAIRS]
columns = min(_COLUMNS, len(pairs))
rows = -(-len(pairs) // columns)

figure = new_figure(max(1.05 * rows + 0.7, 2.6))
panels = figure.subplots(rows, columns, squeeze=False).ravel()
for number, (panel, (pair, own)) in enumerate(zip(panels, pairs, strict=False)):
    for shade, band in enumerate(job.settings(Bands).bands.values()):
        panel.axvspan(*band, color=("0.95", "0.9")[shade % 2], linewidth=0, zorder=0)
    for line, lines in own.groupby("line", sort=False):
        _spectrum(panel, lines, colors[line], line)
    panel.set(
        xlim=(table["freq_hz"].min(), table["freq_hz"].max()), ylim=(0, 1), yticks=[0, 0.5, 1]
    )
    panel.set_title(pair, fontsize=7, pad=2)
    panel.tick_params(labelleft=number % columns == 0, labelbottom=number >= len(pairs) - columns)
for panel in panels[len(pairs) :]:
    panel.remove()
for panel in panels[len(pairs) - columns : len(pairs)]:
    panel.set_xlabel("Frequency (Hz)")
figure.supylabel("Squared coherence", fontsize=8)
figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
