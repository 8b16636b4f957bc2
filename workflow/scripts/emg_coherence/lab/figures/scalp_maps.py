"""Each muscle's coherence over the cortex."""

from rhythmlab.design.cells import cell_means, with_cells
from rhythmlab.job import current_job
from rhythmlab.report.channel_maps import map_grid_figure
from rhythmlab.report.style import save_figure

_MOST_MUSCLES = 8

job = current_job()
table = with_cells(job.table("peaks"), job.table("recordings"))
muscles = list(table.groupby("emg", sort=False))[:_MOST_MUSCLES]
maps = {muscle: cell_means(pairs, "lfp", "band_coherence", "n_epochs") for muscle, pairs in muscles}
figure = map_grid_figure(maps, job.bundle("collect")["places"], "Debiased |C|² in the band")
save_figure(figure, job)
