"""One recording's traces, before and after the ocular correction."""

from rhythmlab.job import current_job

job = current_job()
((recording, analysis),) = job.analyses.items()
job.save_bundle(
    recording=recording,
    excerpt=analysis["excerpt"],
    unit=analysis["unit"],
    correction=analysis["quality"]["ocular_correction"].item(),
)
