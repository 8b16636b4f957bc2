"""The rate of bursts around an event."""

from rhythmlab.design.cells import by_subject, with_cells
from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import name_channels
from rhythmlab.report.plots import mean_with_sem
from rhythmlab.report.style import GREY, PALETTE, panel_grid, save_figure, stop_with_empty_figure

_MOST_EVENTS = 4

job = current_job()
table = job.table("rates_around_events")
if table.empty or table["events_per_s"].isna().all():
    stop_with_empty_figure("No event of params.around was found", job)
table = with_cells(table, job.table("recordings"))
channels = list(table["channel"].unique())
trial_types = list(table.groupby("trial_type", sort=False))[:_MOST_EVENTS]
figure, panels = panel_grid(2, len(trial_types), 4.8, sharex=True, sharey="row")
top_per_s = table.groupby(["trial_type", "channel", "time_s"])["events_per_s"].mean().max()
for (image_panel, line_panel), (trial_type, bins) in zip(panels.T, trial_types, strict=True):
    rates = by_subject(bins, ["channel", "time_s"], "events_per_s", "analysed_s")
    means = rates.groupby(["channel", "time_s"]).mean().unstack().reindex(channels)
    image = image_panel.pcolormesh(
        means.columns, range(len(channels)), means, vmin=0, vmax=top_per_s, rasterized=True
    )
    image_panel.set(title=trial_type, ylim=(len(channels) - 0.5, -0.5))
    name_channels(image_panel.yaxis, channels)
    of_subjects = rates.groupby(["cell", "subject", "time_s"], sort=False).mean().reset_index()
    for (cell, of_cell), color in zip(
        of_subjects.groupby("cell", sort=False), PALETTE, strict=False
    ):
        mean_with_sem(line_panel, of_cell, "time_s", "events_per_s", color, label=cell)
    line_panel.set_xlabel("Time from the onset (s)")
    for panel, color in ((image_panel, "white"), (line_panel, GREY)):
        panel.axvline(0, color=color, linestyle="--", linewidth=0.7)
figure.colorbar(image, ax=panels[0], label="Events per second", pad=0.02)
panels[1, 0].set(ylabel="Events per second, over all channels", ylim=(0, None))
if table["cell"].nunique() > 1:
    panels[1, 0].legend()
save_figure(figure, job)
