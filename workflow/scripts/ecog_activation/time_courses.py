"""Pool each subject's runs of a condition, for the time course of band power around each cue."""

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group.pooling import design
from rhythmlab.studies.ecog_activation.group.time_courses import TIME_COURSES, subject_courses
from rhythmlab.studies.ecog_activation.params import Course

job = current_job()
by_subject = design(job.table("recordings")).groupby(["subject", "condition"], sort=False)
tables = [subject_courses(job.analyses, runs, job.settings(Course)) for _, runs in by_subject]
job.save_table(TIME_COURSES, stack(tables))
