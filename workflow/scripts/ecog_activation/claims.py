"""The verdicts. On simulated data, they set the results against what was planted."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.report.statistics import Statistic
from rhythmlab.studies.ecog_activation.simulation.recovery import against_truth
from rhythmlab.studies.flaws import flaws_found

job = current_job()
statistics = job.table("statistics")
planted = list[Statistic]()
if job.simulated:
    planted += against_truth(
        job.planted_truth, job.table("activation"), job.table("electrodes"), statistics
    )
    planted += flaws_found(job.planted_truth, job.table("exclusions"), job.table("screening"))
judged = verdicts("ecog_activation", job.data_kind, statistics, planted, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
