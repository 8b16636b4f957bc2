"""Compare each channel's bursts over subjects: between conditions and groups, and against
scores."""

from rhythmlab.design.comparisons import compare, comparisons_spec
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.beta_events.lab.group.rates import ITEMS, MEASURES
from rhythmlab.studies.compared import long_measures, strongest_differences

job = current_job()
measures = long_measures(job.table("event_rates"), ITEMS, MEASURES)
table = compare(measures, ITEMS, job.table("recordings"), job.settings(Design), job.rng)
job.save_table(comparisons_spec(ITEMS), table)
job.save_statistics(strongest_differences(table, ITEMS))
