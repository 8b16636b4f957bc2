"""Bursts on each channel."""

from rhythmlab.design.cells import cell_means, with_cells
from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import map_grid_figure
from rhythmlab.report.style import save_figure
from rhythmlab.report.words import words
from rhythmlab.studies.beta_events.lab.group.rates import MEASURES

job = current_job()
table = with_cells(job.table("event_rates"), job.table("recordings"))
maps = {
    words(name): cell_means(table, "channel", name, weight)
    for name, weight in MEASURES.items()
    if table[name].notna().any()
}
save_figure(map_grid_figure(maps, job.bundle("collect")["places"]), job)
