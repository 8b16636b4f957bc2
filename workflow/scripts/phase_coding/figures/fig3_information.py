"""Information in rates and at each phase."""

import numpy as np
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band, mean_with_sem
from rhythmlab.report.style import GREY, panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import NO_CODING, OBJECT_COLORS, phase_axis
from rhythmlab.studies.phase_coding.panels.time_panels import frequency_axis, time_axis
from rhythmlab.studies.phase_coding.params import Objects


def _rates(panel: Axes) -> None:
    table = job.table("rates").dropna(subset="information_percent")
    if table.empty:
        say_empty(panel, "No spikes, or no objects")
        return
    for number, rows in table.groupby("object"):
        color = OBJECT_COLORS[number]
        mean_with_sem(panel, rows, "time_s", "information_percent", color, label=f"Object {number}")
    panel.axhline(0, color=GREY, linewidth=0.5)
    panel.set_ylabel("Explained variance (%)")
    time_axis(panel, job.settings(Objects))
    panel.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


def _spectra(panel: Axes) -> None:
    table = job.table("optimal_phase")
    if table["pdi"].isna().all():
        say_empty(panel, NO_CODING)
        return
    top = 100 * (table["pdi"] + table["pdi_sem"].fillna(0)).max()
    for number, rows in table.groupby("object"):
        pdi = 100 * rows["pdi"]
        sem = 100 * rows["pdi_sem"]
        color = OBJECT_COLORS[number]
        line_with_band(panel, rows["freq_hz"], pdi, pdi - sem, pdi + sem, color)
        # A bar above the curves marks the significant clusters.
        bar = np.where(rows["p_cluster"] < 0.05, top * (1 + 0.05 * number), np.nan)
        panel.plot(rows["freq_hz"], bar, "s-", color=color, linewidth=2.5, markersize=1.5)
    frequency_axis(panel.xaxis, table["freq_hz"])
    panel.set(ylabel="Phase-dependent information (%)", ylim=(0, 1.15 * top))
    panel.set_title(f"n = {table['n_sites'].max()}")


job = current_job()
figure, panels = panel_grid(2, 2, 5.0)
_rates(panels[0, 0])
_spectra(panels[0, 1])
table = job.table("phase_information").dropna(subset="relative_information")
reach = (table["relative_information"] - 1).abs().max()
for number, panel in enumerate(panels[1], start=1):
    grid = table[table["object"] == number].pivot(
        index="freq_hz", columns="phase_rad", values="relative_information"
    )
    panel.set_title(f"Object {number}")
    if grid.empty:
        say_empty(panel, NO_CODING)
        continue
    image = panel.pcolormesh(
        grid.columns,
        grid.index,
        grid,
        cmap="RdBu_r",
        vmin=1 - reach,
        vmax=1 + reach,
        rasterized=True,
    )
    frequency_axis(panel.yaxis, grid.index)
    phase_axis(panel.xaxis, "LFP phase")
    figure.colorbar(image, label="Information / mean", pad=0.02)
save_figure(figure, job)
