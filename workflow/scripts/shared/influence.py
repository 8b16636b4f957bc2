"""What the screening cost, and whether a few epochs or trials carry a recording's result."""

from rhythmlab.job import current_job
from rhythmlab.screening.influence import INFLUENCE
from rhythmlab.screening.losses import LOSSES, LOSSES_IN_SECONDS, judge_losses
from rhythmlab.studies.spec import mode_named

job = current_job()
study = mode_named(job.mode)

losses = judge_losses(study.steps.losses(job), job.table("recordings"))
job.save_table(LOSSES_IN_SECONDS if study.loses_seconds else LOSSES, losses)
job.save_table(INFLUENCE, study.steps.influence(job))
job.save_bundle()
