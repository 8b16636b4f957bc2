"""Mean power regressed on event features."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import format_number
from rhythmlab.report.style import BLUE, GREY, panel_grid, save_figure, say_empty
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.panels import labels

_SHOWN = 0.995


job = current_job()
trials, fits = job.table("trials"), job.table("power_correlations").dropna(subset="r")
figure, panels = panel_grid(1, 4, 2.2, sharey=True)
for panel, feature in zip(panels.flat, EVENT_FEATURES, strict=True):
    own, scale = fits[fits["feature"] == feature], labels.scale(feature)
    if own.empty:
        say_empty(panel, "Too few events")
        continue
    x = trials[feature] * scale
    panel.scatter(x, trials["mean_power_fom"], 2, GREY, alpha=0.3, linewidths=0, rasterized=True)
    ranges = trials.groupby("recording")[feature].agg(["min", "max"])
    for fit in own.itertuples():
        ends = ranges.loc[fit.recording].to_numpy()
        panel.plot(ends * scale, fit.intercept_fom + fit.slope * ends, color=BLUE, linewidth=0.6)
    margin = 0.04 * (x.quantile(_SHOWN) - x.min()) or 1
    panel.set_xlim(x.min() - margin, x.quantile(_SHOWN) + margin)
    title = f"mean r = {format_number(own['r'].mean(), 'z.2f')}"
    panel.set(xlabel=labels.axis_label(feature), title=title)
    panel.locator_params("x", integer=True, nbins=5)
top = trials["mean_power_fom"].quantile(_SHOWN)
panels[0, 0].set(ylabel=labels.axis_label("mean_power_fom"), ylim=(0, top))
save_figure(figure, job)
