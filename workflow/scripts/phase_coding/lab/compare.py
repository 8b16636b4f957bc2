"""Compare locking and coupling over subjects: between conditions and groups, and against scores."""

from rhythmlab.design.comparisons import comparisons_spec
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.compared import strongest_differences
from rhythmlab.studies.phase_coding.lab.group.measures import ITEMS, compare_measures

job = current_job()
table = compare_measures(
    job.table("locking"),
    job.table("comodulogram"),
    job.table("quality"),
    job.table("recordings"),
    job.settings(Design),
    job.rng,
)
job.save_table(comparisons_spec(ITEMS), table)
job.save_statistics(strongest_differences(table, ITEMS))
