from rhythmlab.job import Job
from rhythmlab.report.style import save_figure
from rhythmlab.studies.ecog_activation.figures.map_grid import map_grid
from rhythmlab.studies.ecog_activation.params import Bands


def run(job: Job) -> None:
    save_figure(map_grid(job, job.settings(Bands).low_and_high()[0]), job)
