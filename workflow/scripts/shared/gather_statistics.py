"""Gather each stage's statistics into statistics.tsv."""

import pandas as pd

from rhythmlab.io.results import Bundle
from rhythmlab.job import current_job
from rhythmlab.report.statistics import STATISTICS

job = current_job()
parts = [Bundle(path)["statistics"] for path in job.inputs]
job.save_table(STATISTICS, pd.concat([part for part in parts if len(part)] or parts))
