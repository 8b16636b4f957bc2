"""The verdicts. On simulated data, they set the results against what was planted."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.studies.beta_events.simulation.recovery import against_truth

job = current_job()
statistics = job.table("statistics")
planted = (
    against_truth(job.planted_truth, job.table("selection"), job.table("events"))
    if job.simulated
    else ()
)
judged = verdicts("beta_events", job.data_kind, statistics, planted, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
