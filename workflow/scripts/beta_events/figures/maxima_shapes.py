"""Duration and frequency span against power, for every maximum."""

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, VERMILLION, log_axis, panel_grid, save_figure
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.params import Threshold

job = current_job()
maxima = job.bundle("thresholds")["maxima"]
figure, panels = panel_grid(1, 2, 2.8, sharex=True)
for panel, feature in zip(panels.flat, ("duration_s", "fspan_hz"), strict=True):
    values = maxima[feature] * labels.scale(feature)
    panel.plot(
        maxima["power_fom"], values, ".", color=BLACK, markersize=1, alpha=0.25, rasterized=True
    )
    log_axis(panel.xaxis)
    panel.axvline(
        job.settings(Threshold).threshold, color=VERMILLION, linestyle="--", linewidth=0.8
    )
    panel.set(xlabel=labels.POWER_LABEL, ylabel=labels.axis_label(feature), ylim=(0, None))
save_figure(figure, job)
