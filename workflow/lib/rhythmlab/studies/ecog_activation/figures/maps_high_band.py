from rhythmlab.job import Job
from rhythmlab.report.style import save_figure
from rhythmlab.studies.ecog_activation.figures.canvas import empty_figure
from rhythmlab.studies.ecog_activation.figures.map_grid import map_grid
from rhythmlab.studies.ecog_activation.params import Bands


def run(job: Job) -> None:
    _, *high = job.settings(Bands).low_and_high()
    save_figure(map_grid(job, high[0]) if high else empty_figure("Only one band is set"), job)
