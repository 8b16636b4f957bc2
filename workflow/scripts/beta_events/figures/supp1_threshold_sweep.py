"""Results against the threshold."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import mean_with_sem
from rhythmlab.report.style import GREY, panel_grid, save_figure
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES, LAST_FEATURES
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.threshold_axis import threshold_axis
from rhythmlab.studies.beta_events.params import Threshold

job = current_job()
table = job.table("threshold_sweep")
figure, panels = panel_grid(1, 3, 3.0)
views = (
    ("All events", EVENT_FEATURES, "r", "Correlation with mean power (r)"),
    ("All events", EVENT_FEATURES, "detect_probability", "Detect probability"),
    ("Most recent event", LAST_FEATURES, "detect_probability", "Detect probability"),
)
for panel, (title, features, column, label) in zip(panels.flat, views, strict=True):
    for feature, (color, line) in zip(features, labels.FEATURE_STYLES, strict=True):
        sweep = table[table["feature"] == feature]
        name = labels.title(feature)
        mean_with_sem(panel, sweep, "threshold_fom", column, color, linestyle=line, label=name)
    panel.axhline(0 if column == "r" else 0.5, color=GREY, linewidth=0.5)
    threshold_axis(panel, table["threshold_fom"], job.settings(Threshold).threshold)
    panel.set(title=title, ylabel=label)
    panel.legend(ncols=2, loc="upper center", bbox_to_anchor=(0.45, -0.2), columnspacing=0.8)
save_figure(figure, job)
