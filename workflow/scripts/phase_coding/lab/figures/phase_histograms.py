"""One recording's spikes by phase."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.statistics import format_p
from rhythmlab.report.style import GREY, save_figure
from rhythmlab.settings import Example
from rhythmlab.studies.phase_coding.lab.panels.units import of_example, unit_panels

job = current_job()
units = of_example(
    job.table("units").dropna(subset="p"),
    job.settings(Example).example,
    "no unit with enough spikes and an LFP",
    job,
)
figure, to_draw = unit_panels(units, job.table("phase_histograms"), ("Phase (°)", "Spikes (%)"))
for panel, unit, rows, color in to_draw:
    percent = 100 * rows["n_spikes"] / rows["n_spikes"].sum()
    label = f"{unit['freq_hz']:.3g} Hz, PLV {unit['plv']:.2f}, {format_p(unit['p'])}"
    edges_deg = np.linspace(-180, 180, len(rows) + 1)
    panel.stairs(percent, edges_deg, baseline=None, color=color, label=label)
    panel.axhline(100 / len(rows), color=GREY, linestyle="--", linewidth=0.6)
    panel.set(xticks=[-180, 0, 180], ylim=(0, max(panel.get_ylim()[1], 1.6 * percent.max())))
    panel.legend(
        loc="upper left",
        fontsize=5.5,
        handlelength=0,
        labelcolor="linecolor",
        borderpad=0,
        handletextpad=0,
    )
save_figure(figure, job)
