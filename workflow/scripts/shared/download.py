"""Fetch one public file."""

from rhythmlab.io.download import fetch
from rhythmlab.job import current_job

job = current_job()
details = job.details
fetch(details["public"], details["file"], details["url"], details["checksum"], job.outputs[0])
