"""Compare each channel's bursts over subjects: between conditions and groups, and against
scores."""

from rhythmlab.design.comparisons import compare, comparisons_spec
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.beta_events.lab.group.rates import ITEMS, measures_of
from rhythmlab.studies.compared import strongest_differences

job = current_job()
measures = measures_of(job.table("event_rates"))
table = compare(measures, ITEMS, job.table("recordings"), job.settings(Design), job.rng)
job.save_table(comparisons_spec(ITEMS), table)
job.save_statistics(strongest_differences(table, ITEMS))
