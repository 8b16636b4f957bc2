"""Gather each stage's statistics into statistics.tsv."""

import pandas as pd

from rhythmlab.io.results import Bundle
from rhythmlab.job import Job
from rhythmlab.report.statistics import STATISTICS


def run(job: Job) -> None:
    parts = [Bundle(path)["statistics"] for path in job.inputs]
    job.save_table(STATISTICS, pd.concat([part for part in parts if len(part)] or parts))
