"""The main results with non-overlapping events."""

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report.plots import box_with_dots, mean_with_sem
from rhythmlab.report.style import BLACK, GREY, panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.params import Conditions

_MOST_MAXIMA = 5

job = current_job()
regions = job.table("non_overlapping_events")
names = labels.condition_names(job.settings(Conditions))
if regions.empty:
    stop_with_empty_figure("No events", job)
figure, ((maxima, gaps), (correlations, areas)) = panel_grid(2, 2, 4.8)

for label, of_label in regions.groupby("label", dropna=False):
    name, color = labels.condition_style(label, names)
    shares = pd.crosstab(of_label["recording"], of_label["n_maxima"], normalize="index")
    shares = shares.reindex(columns=range(1, _MOST_MAXIMA + 1), fill_value=0)
    mean_with_sem(maxima, shares.melt(), "n_maxima", "value", color, marker="o", label=name)
maxima.set(
    xlabel="Maxima in a stretch",
    ylabel="Probability",
    ylim=(0, 1),
    xticks=range(1, _MOST_MAXIMA + 1),
)
maxima.legend(reverse=True)

intervals = job.table("non_overlapping_intervals")
intervals["centre_ms"] = 1000 * intervals["bin_start_s"] + 10
if regions["label"].notna().any():
    styles = {f"label{label}": labels.condition_style(label, names) for label in (1, 0)}
else:
    styles = {"all": ("All", GREY)}
styles["jittered"] = ("Jittered", BLACK)
for trials, (name, color) in styles.items():
    bins = intervals[intervals["trials"] == trials]
    mean_with_sem(gaps, bins, "centre_ms", "density_per_s", color, label=name)
gaps.set(xlabel="Time between events (ms)", ylabel="Density (1/s)", xlim=(0, None), ylim=(0, None))
gaps.legend()

features = job.table("non_overlapping_features")
for panel, column, ylabel, chance in (
    (correlations, "r", "Correlation with mean power (r)", 0),
    (areas, "detect_probability", "Detect probability", 0.5),
):
    panel.axhline(chance, color=GREY, linestyle="--", linewidth=0.7)
    for position, feature in enumerate(EVENT_FEATURES):
        box_with_dots(panel, position, features[column][features["feature"] == feature], BLACK)
    panel.set_xticks(range(len(EVENT_FEATURES)), map(labels.title, EVENT_FEATURES))
    panel.set(ylabel=ylabel, xlim=(-0.5, 3.6))
save_figure(figure, job)
