"""Features of events against the threshold."""

import math

import numpy as np
from matplotlib import colormaps

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.group.histograms import BIN_WIDTHS
from rhythmlab.studies.beta_events.panels.density_axes import in_display_units, label_density

_MOST_CURVES = 5


job = current_job()
table = job.table("threshold_distributions")
swept = table["threshold_fom"].unique()
step = math.ceil(len(swept) / _MOST_CURVES)
levels = swept[step // 2 :: step]
colors = dict(zip(levels, colormaps["viridis"](np.linspace(0, 0.85, len(levels))), strict=True))
figure, panels = panel_grid(2, 2, 4.2)
for panel, feature in zip(panels.flat, BIN_WIDTHS, strict=True):
    shown = in_display_units(table[table["threshold_fom"].isin(levels)], feature)
    for level, bins in shown.groupby("threshold_fom"):
        panel.plot(bins["x"], bins["density"], color=colors[level], label=f"{level:g}", lw=0.9)
    label_density(panel, shown, feature)
panels[0, 0].legend(title="Threshold (× median)", ncols=2)
save_figure(figure, job)
