"""When the most recent event falls, in each condition."""

from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.beta_events.group import timing
from rhythmlab.studies.beta_events.params import Window

job = current_job()
window_s, n_permutations = job.settings(Window).window_s, job.settings(Permutations).n_permutations
times_s = timing.last_event_times(job.table("trials"))
job.save_table(
    timing.TIMING, timing.timing_densities(times_s, window_s, n_permutations, job.rng("timing"))
)
job.save_statistics(timing.recent_share(times_s, window_s[1]))
