"""Gather each stage's statistics into statistics.tsv."""

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report.statistics import STATISTICS

job = current_job()
parts = [bundle["statistics"] for bundle in job.bundles().values() if "statistics" in bundle]
job.save_table(STATISTICS, pd.concat([part for part in parts if len(part)] or parts))
