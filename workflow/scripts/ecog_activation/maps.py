"""Pool each subject's runs of a condition, and map activation: task against rest, by band."""

import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group import monitor, pooling
from rhythmlab.studies.ecog_activation.group.maps import (
    ACTIVATION,
    FEEDBACK_ACTIVATION,
    pooled_maps,
    run_maps,
    strongest_activations,
)
from rhythmlab.studies.ecog_activation.params import FEEDBACK, Pooling

job = current_job()
settings = job.settings(Pooling)
bands = settings.bands
pooling.check_bands(job.analyses, bands)

maps = []
of_runs: list[pd.DataFrame] = []
checks = []
monitor_levels = []
for subject, runs in pooling.design(job.table("recordings")).groupby("subject", sort=False):
    for condition, pooled in pooling.pool_subject(job.analyses, runs, settings).items():
        maps += pooled_maps(pooled, bands)
        if condition == FEEDBACK:
            of_runs += run_maps(pooled, bands)
        kind = job.analyses[pooled.epochs["recording"].iloc[0]]["about"]["monitor"]
        checks += [row | {"monitor": kind} for row in monitor.movement_check(pooled)]
        monitor_levels.append(pooled.epochs.assign(subject=subject, condition=condition, kind=kind))
if not maps:
    raise InputError(f"{job.dataset}: no cue has two usable trials. Check the events.")

table = stack(maps)
check = pd.DataFrame(checks)
job.save_table(ACTIVATION, table)
job.save_table(FEEDBACK_ACTIVATION, stack(of_runs))
job.save_table(monitor.MOVEMENT_CHECK, check)
statistics = list(strongest_activations(table))
if checks:
    statistics += monitor.monitor_statistics(check)
job.save_statistics(statistics, monitor=stack(monitor_levels).dropna(subset="monitor"))
