"""Each channel's mean over its pairs."""

from rhythmlab.design.cells import cell_means, with_cells
from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import map_grid_figure
from rhythmlab.report.style import save_figure
from rhythmlab.report.words import words
from rhythmlab.studies.eeg_coherence.params import Compared

job = current_job()
table = with_cells(job.table("channel_means").drop(columns="condition"), job.table("recordings"))
measure = job.settings(Compared).compared
maps = {
    words(band): cell_means(in_band, "channel", measure, "n_epochs")
    for band, in_band in table.groupby("band", sort=False)
}
save_figure(map_grid_figure(maps, job.bundle("collect")["places"], words(measure)), job)
