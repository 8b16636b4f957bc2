"""A few seconds of one recording's channel with the most bursts."""

from rhythmlab.job import current_job

job = current_job()
((recording, analysis),) = job.analyses.items()
job.save_bundle(recording=recording, excerpt=analysis["excerpt"], about=analysis["about"])
