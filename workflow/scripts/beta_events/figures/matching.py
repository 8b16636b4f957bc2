"""Timing at matched number, and number at matched timing."""

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.report.style import BLACK, panel_grid, save_figure, stop_with_empty_figure
from rhythmlab.studies.beta_events.group.matching import COMPARED, feature_name
from rhythmlab.studies.beta_events.panels import labels
from rhythmlab.studies.beta_events.panels.conditions import by_condition, paired_means
from rhythmlab.studies.beta_events.params import Conditions

job = current_job()
means = job.table("matching")
counts = job.table("matching_histograms")
if means.empty:
    stop_with_empty_figure("No recording has events in both conditions", job)
names = labels.condition_names(job.settings(Conditions))
statistics = rows_by_name(job.bundle("matching")["statistics"])

figure, panels = panel_grid(2, 2, 4.6, width_ratios=[2, 1])
xlabels = ("Events in a trial", "Time of the most recent event (s)")
for (left, right), (matched, feature), xlabel in zip(
    panels, COMPARED.items(), xlabels, strict=True
):
    histograms = counts[counts["matched"] == matched].set_index(["recording", "bin"])
    histograms = histograms[["n_label1", "n_label0", "n_matched"]]
    # A bin that a recording lacks counts as 0 in the mean over recordings.
    every_bin = pd.MultiIndex.from_product(histograms.index.levels)
    histograms = histograms.reindex(every_bin, fill_value=0).reset_index()
    by_condition(left, histograms, "bin", "n", names)
    left.plot(histograms.groupby("bin")["n_matched"].mean(), color=BLACK, label="Matched")
    left.set(xlabel=xlabel, ylabel="Trials", ylim=(0, None))
    paired_means(
        right, means[means["matched"] == matched], feature, names, statistics, feature_name(matched)
    )
panels[0, 0].legend()
save_figure(figure, job)
