"""Choice of threshold."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import each_and_mean
from rhythmlab.report.style import panel_grid, save_figure
from rhythmlab.studies.beta_events.panels.threshold_axis import threshold_axis
from rhythmlab.studies.beta_events.params import Threshold

job = current_job()
table = job.table("threshold_choice")
figure, panels = panel_grid(1, 2, 2.6)
measures = {
    "area_power_r": "Correlation of area with mean power (r)",
    "maxima_above_percent": "Maxima above threshold (%)",
}
for panel, (column, label) in zip(panels.flat, measures.items(), strict=True):
    each_and_mean(panel, table, "threshold_fom", column)
    threshold_axis(panel, table["threshold_fom"], job.settings(Threshold).threshold)
    panel.set_ylabel(label)
panels[0, 1].legend(loc="lower left")
save_figure(figure, job)
