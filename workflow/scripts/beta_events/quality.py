"""What was kept of each recording, and what was left out and why."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.quality import QUALITY, SELECTION, count_trials

job = current_job()
selection = stacked(job.analyses, "selection")
selection["kept"] = selection["reason"] == ""
job.save_table(SELECTION, selection)
job.save_table(QUALITY, count_trials(selection, job.analyses))
