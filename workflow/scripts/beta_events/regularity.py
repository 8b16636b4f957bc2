"""Whether events come rhythmically, from the intervals between a trial's events."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.features import TRIAL_KEY
from rhythmlab.studies.beta_events.group.regularity import (
    INTERVALS,
    REGULARITY,
    interval_densities,
    measure_regularity,
    regularity_statistics,
    unresolved_intervals,
)

job = current_job()
trials, events = job.table("trials"), job.table("events")
events["interval_s"] = events.groupby(TRIAL_KEY)["time_s"].diff()
regularity = measure_regularity(trials, events)
job.save_table(INTERVALS, interval_densities(events))
job.save_table(REGULARITY, regularity)
job.save_statistics([*regularity_statistics(regularity), unresolved_intervals(events)])
