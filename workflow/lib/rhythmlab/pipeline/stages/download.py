"""Fetch one public file."""

from rhythmlab.io.download import fetch
from rhythmlab.job import Job


def run(job: Job) -> None:
    details = job.details
    fetch(details["public"], details["file"], details["url"], details["checksum"], job.outputs[0])
