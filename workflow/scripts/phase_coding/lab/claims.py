"""The paper makes no claim about such an experiment. Simulated data is set against its truth."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.flaws import flaws_found
from rhythmlab.studies.phase_coding.lab.simulation.recovery import against_truth

job = current_job()
planted = list[Statistic]()
if job.simulated:
    planted += against_truth(job.planted_truth, job.table("units"), job.table("coupling_peaks"))
    planted += flaws_found(job.planted_truth, job.table("exclusions"), job.table("screening"))
judged = verdicts("phase_coding/lab", job.data_kind, job.table("statistics"), planted, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
