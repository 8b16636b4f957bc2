"""Power before false alarms and before correct rejections."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import paired_dots
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import paired_means

job = current_job()
table = job.table("catch_trials")
names = ["False alarm", "Correct rejection"]
if table.empty:
    stop_with_empty_figure("No recording has both false alarms and correct rejections", job)

figure, panels = panel_grid(1, 2, 2.6)
paired_dots(
    panels[0, 0], table[["n_label1", "n_label0"]].to_numpy(), names, labels.CONDITION_COLORS
)
panels[0, 0].set(ylabel="Trials", ylim=(0, None))
statistics = rows_by_name(job.bundle("catch_trials")["statistics"])
paired_means(panels[0, 1], table, "mean_power_fom", names, statistics, "catch_power_fom")
save_figure(figure, job)
