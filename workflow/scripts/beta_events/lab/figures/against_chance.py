"""Bursts against those of noise."""

import numpy as np

from rhythmlab.design.cells import by_subject, with_cells
from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import name_channels
from rhythmlab.report.style import BLUE, GREY, panel_grid, save_figure

_MOST_CELLS = 6

job = current_job()
table = with_cells(job.table("event_rates"), job.table("recordings"))
channels = list(table["channel"].unique())
cells = table["cell"].unique()[:_MOST_CELLS]
figure, panels = panel_grid(len(cells), 1, 0.7 + 1.25 * len(cells), sharex=True, sharey=True)
for name, color, label, shift in (
    ("events_per_s", BLUE, "The signal", -0.12),
    ("chance_events_per_s", GREY, "Noise with the same spectrum", 0.12),
):
    of_subjects = by_subject(table, ["channel"], name, "analysed_s")
    summary = of_subjects.groupby(["cell", "channel"]).agg(["mean", "sem"])
    for panel, cell in zip(panels.flat, cells, strict=True):
        rates = summary.loc[cell].reindex(channels)
        if rates["mean"].notna().any():
            panel.errorbar(
                np.arange(len(channels)) + shift,
                rates["mean"],
                rates["sem"].fillna(0),
                fmt="o",
                color=color,
                lw=0.8,
                label=label,
            )
        panel.set(title=cell, ylabel="Events per second", xlim=(-0.6, len(channels) - 0.4))
panels[0, 0].set_ylim(bottom=0)
name_channels(panels[-1, 0].xaxis, channels, 64)
figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
save_figure(figure, job)
