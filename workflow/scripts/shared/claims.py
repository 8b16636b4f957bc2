"""The verdicts. On simulated data, they set the results against what was planted."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.studies.flaws import flaws_found
from rhythmlab.studies.spec import mode_named

job = current_job()
study = mode_named(job.mode)

statistics = job.table("statistics")
derived = list(study.steps.derived_statistics(statistics))
if job.simulated:
    truth = job.planted_truth
    derived += study.steps.against_truth(truth, job)
    derived += flaws_found(
        truth, job.table("exclusions"), job.table("screening"), study.simulated_trial_s
    )
judged = verdicts(study.key, job.data_kind, statistics, derived, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
