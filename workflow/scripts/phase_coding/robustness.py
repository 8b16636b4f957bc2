"""What the screening cost, and whether a few trials carry a pair's locking or coupling."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.screening.influence import INFLUENCE, influence_table
from rhythmlab.screening.losses import LOSSES, count_losses, judge_losses
from rhythmlab.studies.phase_coding.group.influence import carrying_trials
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
units = stacked(job.analyses, "trials").dropna(subset="lost")
units["part"] = ("object " + units["object1"]).str.strip().where(units["correct"] == 1, "errors")
job.save_table(LOSSES, judge_losses(count_losses(units), job.table("recordings")))
job.save_table(INFLUENCE, influence_table(carrying_trials(job.analyses, job.settings(Frequencies))))
job.save_bundle()
