"""Take one public file out of its archive."""

from rhythmlab.io.archive import extract
from rhythmlab.job import Job


def run(job: Job) -> None:
    extract(job.inputs[0], job.details["member"], job.outputs[0])
