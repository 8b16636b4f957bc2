"""Whether beta also differs between false alarms and correct rejections, in the mouse task."""

import numpy as np

from rhythmlab.design.units import pool_trials
from rhythmlab.io.results import TableSpec, stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.behaviour import label_means, paired_statistics
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
)
from rhythmlab.studies.beta_events.group.features import RECORDING
from rhythmlab.studies.beta_events.params import Task

CATCH_TRIALS = TableSpec(
    "catch_trials",
    "Mean power on trials with no stimulus. It is empty unless trials are scored from licks.",
    {
        **RECORDING,
        "n_label1": "False alarms",
        "n_label0": "Correct rejections",
        "mean_label1": "Mean power on false alarms, in factors of the analysed trials' median",
        "mean_label0": "On correct rejections",
    },
)
_FEATURE = "catch_power_fom"

job = current_job()
sheet = job.table("recordings")
catches = stacked(job.analyses, "catches")
catches[_FEATURE] = np.concatenate([analysis[_FEATURE] for analysis in job.analyses.values()])
pooled = pool_trials(catches, papers_units(sheet, job.settings(Task).task))

counts = pooled.groupby("recording")["label"].agg(
    n_label1=lambda labels: (labels == 1).sum(), n_label0=lambda labels: (labels == 0).sum()
)
means = label_means(pooled, _FEATURE).join(counts, on="recording")
job.save_table(CATCH_TRIALS, means)
within_blocks = block_statistics(in_blocks_of_trials(catches, sheet, []), _FEATURE)
job.save_statistics([*paired_statistics(_FEATURE, means), *within_blocks] if len(means) else [])
