"""When in the window the conditions differ: in power, in event rate, and in the last event."""

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.beta_events.group.blocks import (
    in_blocks_of_trials,
    papers_units,
    sorted_by_label,
)
from rhythmlab.studies.beta_events.group.time_courses import (
    TIME_COURSES,
    compare_over_time,
    courses,
    time_statistics,
)
from rhythmlab.studies.beta_events.params import Task, Window

job = current_job()
window_s = job.settings(Window).window_s
n_permutations = job.settings(Permutations).n_permutations
trials = job.table("trials")
sheet = job.table("recordings")
blocked = in_blocks_of_trials(trials, sheet, sorted_by_label(job.analyses))
units = papers_units(sheet, job.settings(Task).task)

tables = []
for measure, (times_s, course) in courses(job.analyses, job.table("events"), window_s).items():
    table = compare_over_time(course, blocked, units, n_permutations, job.rng(measure))
    if len(table):
        tables.append(table.assign(measure=measure, time_s=times_s.round(9)))
job.save_table(TIME_COURSES, stack(tables))
job.save_statistics(time_statistics(stack(tables), window_s[1]) if tables else ())
