"""Whether events come rhythmically, from the intervals between a trial's events."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.beta_events.group.blocks import (
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.group.features import TRIAL_KEY
from rhythmlab.studies.beta_events.group.regularity import (
    INTERVALS,
    REGULARITY,
    interval_comparison,
    interval_densities,
    measure_regularity,
    regularity_statistics,
    unresolved_intervals,
)
from rhythmlab.studies.beta_events.params import Task

job = current_job()
trials = job.table("trials")
events = job.table("events")
events["interval_s"] = events.groupby(TRIAL_KEY)["time_s"].diff()
regularity = measure_regularity(trials, events)
job.save_table(INTERVALS, interval_densities(events))
job.save_table(REGULARITY, regularity)

sheet = job.table("recordings")
intervals = events.dropna(subset="interval_s")
blocked = in_blocks_of_trials(intervals, sheet, sorted_by_label(job.analyses))
n_permutations = job.settings(Permutations).n_permutations
compared = interval_comparison(blocked, n_permutations, job.rng("intervals"))

units = papers_units(sheet, job.settings(Task).task)
trials = pool_trials(trials, units)
events = pool_trials(events, units)
statistics = regularity_statistics(measure_regularity(trials, events))
job.save_statistics([*statistics, unresolved_intervals(events), *compared])
