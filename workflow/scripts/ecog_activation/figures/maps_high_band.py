"""Movement and imagery in the high band."""

from rhythmlab.job import current_job
from rhythmlab.report.style import save_figure, stop_with_empty_figure
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas
from rhythmlab.studies.ecog_activation.panels.map_grid import map_grid, shown_maps
from rhythmlab.studies.ecog_activation.params import Bands

job = current_job()
bands = job.settings(Bands)
canvas = Canvas(job.bundle("layout"))
if len(bands.low_and_high()) < 2:
    stop_with_empty_figure("Only one band is set", job)
band = bands.low_and_high()[1]
table = shown_maps(job.table("activation"), canvas, band)
if table.empty:
    stop_with_empty_figure("No movement or imagery run", job)
save_figure(map_grid(table, canvas, bands.bands[band]), job)
