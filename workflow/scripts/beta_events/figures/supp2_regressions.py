"""Mean power regressed on event features."""

from rhythmlab.job import current_job
from rhythmlab.report.statistics import format_number
from rhythmlab.report.style import BLUE, GREY, panel_grid, save_figure, say_empty
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.panels import labels

_SHOWN_QUANTILE = 0.995


job = current_job()
trials = job.table("trials")
fits = job.table("power_correlations").dropna(subset="r")
figure, panels = panel_grid(1, 4, 2.2, sharey=True)
for panel, feature in zip(panels.flat, EVENT_FEATURES, strict=True):
    feature_fits = fits[fits["feature"] == feature]
    scale = labels.scale(feature)
    if feature_fits.empty:
        say_empty(panel, "Too few events")
        continue
    values = trials[feature] * scale
    panel.scatter(
        values, trials["mean_power_fom"], 2, GREY, alpha=0.3, linewidths=0, rasterized=True
    )
    ranges = trials.groupby("recording")[feature].agg(["min", "max"])
    for fit in feature_fits.itertuples():
        ends = ranges.loc[fit.recording].to_numpy()
        panel.plot(ends * scale, fit.intercept_fom + fit.slope * ends, color=BLUE, linewidth=0.6)
    lowest = values.min()
    highest = values.quantile(_SHOWN_QUANTILE)
    margin = 0.04 * (highest - lowest) if highest != lowest else 1
    panel.set_xlim(lowest - margin, highest + margin)
    title = f"mean r = {format_number(feature_fits['r'].mean(), 'z.2f')}"
    panel.set(xlabel=labels.axis_label(feature), title=title)
    panel.locator_params("x", integer=True, nbins=5)
top = trials["mean_power_fom"].quantile(_SHOWN_QUANTILE)
panels[0, 0].set(ylabel=labels.axis_label("mean_power_fom"), ylim=(0, top))
save_figure(figure, job)
