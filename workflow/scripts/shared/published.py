"""Set each number that the dataset's paper prints beside ours."""

from rhythmlab.job import current_job
from rhythmlab.report.published import PUBLISHED, published_table

job = current_job()
job.save_table(PUBLISHED, published_table(job.details["published"], job.table("statistics")))
