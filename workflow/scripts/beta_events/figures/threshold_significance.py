"""How reliably each feature predicts the outcome, against the threshold."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES, LAST_FEATURES
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.threshold_axis import threshold_axis
from rhythmlab.studies.beta_events.params import Threshold

job = current_job()
table = job.table("threshold_significance")
if table.empty:
    stop_with_empty_figure("No recording has trials of both conditions", job)

figure, panels = panel_grid(1, 2, 3.0, sharey=True)
views = {"All events": EVENT_FEATURES, "Most recent event": LAST_FEATURES}
for panel, (title, features) in zip(panels.flat, views.items(), strict=True):
    for row, feature in enumerate(features):
        color, line = labels.FEATURE_STYLES[row]
        sweep = table[table["feature"] == feature]
        panel.plot(
            sweep["threshold_fom"],
            sweep["significant_percent"],
            line,
            color=color,
            label=labels.title(feature),
        )
        # Above the curves, each feature has a row that marks where it is significant.
        marks = np.where(sweep["p"] < 0.05, 115 - 4 * row, np.nan)
        panel.plot(sweep["threshold_fom"], marks, "s-", color=color, linewidth=2.5, markersize=2.5)
    threshold_axis(panel, table["threshold_fom"], job.settings(Threshold).threshold)
    panel.set(title=title, ylim=(-2, 119), yticks=range(0, 101, 25))
    panel.legend(ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.2))
panels[0, 0].set_ylabel("Recordings in which it predicts (%)")
save_figure(figure, job)
