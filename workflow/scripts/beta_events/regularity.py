"""Whether events come rhythmically, from the intervals between a trial's events."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.features import TRIAL_KEY
from rhythmlab.studies.beta_events.group.regularity import (
    INTERVALS,
    REGULARITY,
    interval_densities,
    measure_regularity,
    regularity_statistics,
    unresolved_intervals,
)
from rhythmlab.studies.beta_events.params import Task

job = current_job()
trials, events = job.table("trials"), job.table("events")
events["interval_s"] = events.groupby(TRIAL_KEY)["time_s"].diff()
regularity = measure_regularity(trials, events)
job.save_table(INTERVALS, interval_densities(events))
job.save_table(REGULARITY, regularity)

units = papers_units(job.table("recordings"), job.settings(Task).task)
trials, events = pool_trials(trials, units), pool_trials(events, units)
statistics = regularity_statistics(measure_regularity(trials, events))
job.save_statistics([*statistics, unresolved_intervals(events)])
