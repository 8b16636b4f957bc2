"""Features of events."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import each_and_mean
from rhythmlab.report.style import panel_grid, save_figure, say_empty
from rhythmlab.studies.beta_events.group.histograms import BIN_WIDTHS
from rhythmlab.studies.beta_events.panels.density_axes import in_display_units, label_density

job = current_job()
table = job.table("feature_distributions")
figure, panels = panel_grid(2, 2, 4.2)
for panel, feature in zip(panels.flat, BIN_WIDTHS, strict=True):
    shown = in_display_units(table, feature)
    if shown.empty:
        say_empty(panel, "No events")
        continue
    each_and_mean(panel, shown, "x", "density")
    label_density(panel, shown, feature)
panels[0, 0].legend()
save_figure(figure, job)
