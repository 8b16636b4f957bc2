"""What the screening cost, and whether a few trials carry a recording's result."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.screening.influence import INFLUENCE, influence_table
from rhythmlab.screening.losses import LOSSES, count_losses, judge_losses
from rhythmlab.studies.beta_events.group.influence import carrying_trials

job = current_job()
units = stacked(job.analyses, "selection").dropna(subset="lost")
units["part"] = units["label"].map({1: "label 1", 0: "label 0"}).fillna("")
job.save_table(LOSSES, judge_losses(count_losses(units), job.table("recordings")))
job.save_table(INFLUENCE, influence_table(carrying_trials(job.table("trials"))))
job.save_bundle()
