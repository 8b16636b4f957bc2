"""Each feature of a trial against its outcome: within recordings, and then over them."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import behaviour
from rhythmlab.studies.beta_events.params import Bootstraps

job = current_job()
table = behaviour.compare_labels(
    job.table("trials"), job.settings(Bootstraps).n_bootstraps, job.rng
)
job.save_table(behaviour.GRAND_AVERAGES, table)
job.save_table(behaviour.DETECT_PROBABILITY, table)
job.save_statistics(behaviour.behaviour_statistics(table))
