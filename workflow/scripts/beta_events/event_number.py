"""The best criterion on the number of events, and timing in the trials that have only one."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.behaviour import label_means, paired_statistics
from rhythmlab.studies.beta_events.group.blocks import (
    block_statistics,
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.group.event_number import (
    NUMBERS,
    SINGLE,
    SINGLE_TIME,
    number_statistics,
    number_table,
    with_single_time,
)
from rhythmlab.studies.beta_events.params import Task

job = current_job()
trials = with_single_time(job.table("trials"))
sheet = job.table("recordings")
blocked = in_blocks_of_trials(trials, sheet, sorted_by_label(job.analyses))
units = papers_units(sheet, job.settings(Task).task)
pooled = pool_trials(trials, units)

numbers = number_table(pooled)
single = label_means(pooled, SINGLE_TIME)
job.save_table(NUMBERS, numbers)
job.save_table(SINGLE, single)
of_numbers = number_statistics(numbers) if len(numbers) else ()
job.save_statistics(
    [*of_numbers, *paired_statistics(SINGLE_TIME, single), *block_statistics(blocked, SINGLE_TIME)]
)
