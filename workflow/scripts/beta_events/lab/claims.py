"""The paper makes no claim about such an experiment. Simulated data is set against its truth."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.beta_events.lab.simulation.recovery import against_truth
from rhythmlab.studies.flaws import flaws_found

job = current_job()
planted = list[Statistic]()
if job.simulated:
    tables = (job.table(name) for name in ("event_rates", "rates_around_events", "comparisons"))
    planted += against_truth(job.planted_truth, *tables)
    planted += flaws_found(job.planted_truth, job.table("exclusions"), job.table("screening"))
judged = verdicts("beta_events/lab", job.data_kind, job.table("statistics"), planted, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
