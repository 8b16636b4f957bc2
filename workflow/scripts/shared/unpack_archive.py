"""Take one public file out of its archive."""

from rhythmlab.io.formats.archive import extract
from rhythmlab.job import current_job

job = current_job()
extract(job.inputs[0], job.details["member"], job.outputs[0])
