"""How far a subject's maps overlap: two cues' movements, and each cue between conditions."""

from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group import overlaps
from rhythmlab.studies.ecog_activation.params import Reshuffles

job = current_job()
settings = job.settings(Reshuffles)
layout = job.bundle("layout")
table, maps = overlaps.overlap_maps(
    job.table("activation"), layout["electrodes"], settings, job.rng
)
job.save_table(overlaps.OVERLAP, table)
if table.empty:
    job.save_statistics([])
else:
    drawn = list(layout["drawn_on"])
    example = overlaps.example_overlap(table, maps, drawn, settings.n_reshuffles, job.rng)
    job.save_statistics(overlaps.overlap_statistics(table), **example)
