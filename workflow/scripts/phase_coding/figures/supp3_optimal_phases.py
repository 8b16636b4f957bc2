"""Optimal phases over frequency."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import GREY, new_figure, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import OBJECT_COLORS
from rhythmlab.studies.phase_coding.panels.time_panels import frequency_axis

job = current_job()
table = job.table("optimal_phase")
shown = table[table["p_cluster"] < 0.05]
figure = new_figure(3.0, width_in=5.4)
panel = figure.subplots()
if shown.empty:
    say_empty(panel, "No frequency has significant phase-dependent information")
else:
    # One cycle around the mean, so that no curve breaks at ±π.
    middle_rad = np.angle(np.exp(1j * shown["phase_rad"]).sum())
    for number, optima in shown.groupby("object"):
        phase = middle_rad + np.angle(np.exp(1j * (optima["phase_rad"] - middle_rad)))
        panel.errorbar(
            optima["freq_hz"],
            phase,
            optima["phase_sem_rad"],
            fmt="o",
            color=OBJECT_COLORS[number],
            lw=0.8,
            label=f"Object {number}",
        )
    # The order is marked only where both objects have an optimum, and so a row each.
    differ_hz = shown[shown["p_order"] < 0.05]["freq_hz"]
    marked_hz = differ_hz[differ_hz.duplicated()]
    heights_rad = np.full(len(marked_hz), middle_rad + 2.9)
    panel.plot(marked_hz, heights_rad, "s", color=GREY, markersize=5, label="Phases differ")
    frequency_axis(panel.xaxis, table["freq_hz"])
    panel.set_yticks(
        np.pi / 2 * np.arange(-4, 5), ["−2π", "−3π/2", "−π", "−π/2", "0", "π/2", "π", "3π/2", "2π"]
    )
    panel.set(
        ylabel="Optimal phase (rad)",
        ylim=(middle_rad - np.pi, middle_rad + np.pi),
        xlim=(1.9, 1.08 * table["freq_hz"].max()),
    )
    figure.legend(loc="outside lower center", ncols=3)
save_figure(figure, job)
