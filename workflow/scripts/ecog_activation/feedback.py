"""For each subject and cue with feedback: find the control feature, and follow it over runs."""

import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.control_feature import (
    FEATURES,
    SCREENING,
    control_feature,
    screen_frequencies,
)
from rhythmlab.studies.ecog_activation.group.feedback_runs import (
    RELATIVE,
    RUNS,
    TARGETS,
    against_movement,
    feedback_statistics,
    run_summaries,
    target_power,
)
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Pooling

job = current_job()
bands = job.settings(Pooling).bands
sheet = pooling.design(job.table("recordings"))
pooling.check_bands(job.analyses, bands)
specs = (SCREENING, FEATURES, TARGETS, RUNS, RELATIVE)
tables: dict[str, list[pd.DataFrame]] = {spec.name: [] for spec in specs}

with_feedback = sheet["subject"].isin(sheet["subject"][sheet["condition"] == FEEDBACK])
for subject, runs in sheet[with_feedback].groupby("subject", sort=False):
    pooled = pooling.pool_subject(job.analyses, runs, job.settings(Pooling))
    feedback = pooled[FEEDBACK]
    for cue, _, _ in feedback.cues():
        names = feedback.epochs["recording"][feedback.epochs["trial_type"] == cue].unique()
        screening = screen_frequencies(pooled, cue)
        of_cue = runs[runs["recording"].isin(names)]
        feature = control_feature(screening, of_cue, feedback.electrodes)
        targets = target_power(feedback, names, feature)
        relative = against_movement(pooled, cue, names[-1], feature["electrode"], bands)
        for spec, rows in (
            (SCREENING, screening),
            (FEATURES, [feature]),
            (TARGETS, targets),
            (RUNS, run_summaries(targets, job.analyses)),
            (RELATIVE, relative),
        ):
            tables[spec.name].append(pd.DataFrame(rows).assign(subject=subject, trial_type=cue))

for spec in specs:
    job.save_table(spec, stack(tables[spec.name]))
job.save_statistics(
    feedback_statistics(stack(tables[RUNS.name]), stack(tables[RELATIVE.name]), bands)
)
