"""The verdicts. On simulated data, they set the results against what was planted."""

from rhythmlab.job import current_job
from rhythmlab.report.ledger import CLAIMS, verdicts
from rhythmlab.studies.flaws import flaws_found
from rhythmlab.studies.phase_coding.group.distance import far_over_near
from rhythmlab.studies.phase_coding.simulation.recovery import against_truth

job = current_job()
statistics = job.table("statistics")
derived = list(far_over_near(statistics))
if job.simulated:
    derived += against_truth(job.planted_truth, statistics.set_index("name")["value"])
    derived += flaws_found(job.planted_truth, job.table("exclusions"), job.table("screening"))
judged = verdicts("phase_coding", job.data_kind, statistics, derived, job.values)
job.save_table(CLAIMS, judged.assign(dataset=job.dataset))
