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
window_s, n_permutations = job.settings(Window).window_s, job.settings(Permutations).n_permutations
trials, sheet = job.table("trials"), job.table("recordings")
times_s = timing.last_event_times(pool_trials(trials, papers_units(sheet, job.settings(Task).task)))
job.save_table(
    timing.TIMING, timing.timing_densities(times_s, window_s, n_permutations, job.rng("timing"))
)
blocked = in_blocks_of_trials(trials, sheet, sorted_by_label(job.analyses))
ours = block_statistics(timing.with_recency(blocked, window_s[1]), timing.RECENT)
job.save_statistics([*timing.recent_share(times_s, window_s[1]), *ours])
