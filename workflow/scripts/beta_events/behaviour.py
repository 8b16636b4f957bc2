"""Each feature of a trial against its outcome: within recordings, and then over them."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import behaviour
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
    warn_of_drift,
)
from rhythmlab.studies.beta_events.group.features import FEATURES
from rhythmlab.studies.beta_events.params import Bootstraps, Task

job = current_job()
trials = job.table("trials")
sheet = job.table("recordings")
n_bootstraps = job.settings(Bootstraps).n_bootstraps
units = papers_units(sheet, job.settings(Task).task)
table = behaviour.compare_labels(trials, n_bootstraps, job.rng)
job.save_table(behaviour.GRAND_AVERAGES, table)
job.save_table(behaviour.DETECT_PROBABILITY, table)
if not units.is_unique:  # the tables list recordings, but the tests count the paper's units
    table = behaviour.compare_labels(pool_trials(trials, units), n_bootstraps, job.rng)

unordered = sorted_by_label(job.analyses)
warn_of_drift(trials, unordered)
blocked = in_blocks_of_trials(trials, sheet, unordered)
within_blocks = [row for feature in FEATURES for row in block_statistics(blocked, feature)]
papers = list(behaviour.behaviour_statistics(table))
job.save_statistics([*papers, *behaviour.leads(papers), *within_blocks])
