"""When the most recent event falls, in each condition."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.beta_events.group import timing
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.params import Task, Window

job = current_job()
window_s = job.settings(Window).window_s
n_permutations = job.settings(Permutations).n_permutations
trials = job.table("trials")
sheet = job.table("recordings")
units = papers_units(sheet, job.settings(Task).task)
times_s = timing.last_event_times(pool_trials(trials, units))
densities = timing.timing_densities(times_s, window_s, n_permutations, job.rng("timing"))
job.save_table(timing.TIMING, densities)

end_s = window_s[1]
blocked = in_blocks_of_trials(trials, sheet, sorted_by_label(job.analyses))
within_blocks = block_statistics(timing.with_recency(blocked, end_s), timing.RECENT)
job.save_statistics([*timing.recent_share(times_s, end_s), *within_blocks])
