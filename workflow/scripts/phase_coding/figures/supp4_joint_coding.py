"""Coding by both phases."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import format_p, rows_by_name
from rhythmlab.report.style import panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import NO_CODING, phase_axis
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
table = job.table("joint_information")
statistics = rows_by_name(job.bundle("joint")["statistics"])
freqs = job.settings(Frequencies)
reach = (table["relative_information"] - 1).abs().max()
figure, panels = panel_grid(2, 2, 5.4)
for number, row in enumerate(panels, start=1):
    of_object = table[table["object"] == number]
    for panel, column in zip(row, ("relative_information", "fit"), strict=True):
        if of_object.empty:
            say_empty(panel, NO_CODING)
            continue
        grid = of_object.pivot(index="slow_phase_rad", columns="fast_phase_rad", values=column)
        image = panel.pcolormesh(
            grid.columns, grid.index, grid, cmap="RdBu_r", vmin=1 - reach, vmax=1 + reach
        )
        phase_axis(panel.xaxis, f"{freqs.fast_hz:g} Hz phase")
        phase_axis(panel.yaxis, f"{freqs.slow_hz:g} Hz phase")
    if len(of_object):
        anova = format_p(statistics[f"joint.object{number}.interaction_share"]["p"])
        cosine = format_p(statistics[f"joint.object{number}.interaction_cosine"]["p"])
        row[0].set_title(f"Object {number}, n = {of_object['n_sites'].iloc[0]}")
        row[1].set_title(f"Additive fit\ninteraction: two-way {anova}, cosine {cosine}", size=7)
        figure.colorbar(image, ax=row, label="Information / mean", pad=0.02)
save_figure(figure, job)
