"""What the screening cost, and whether a few epochs carry an electrode's activation."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.screening.influence import INFLUENCE, influence_table
from rhythmlab.screening.losses import LOSSES, count_losses, judge_losses
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.influence import carrying_epochs
from rhythmlab.studies.ecog_activation.params import Pooling

job = current_job()
settings, sheet = job.settings(Pooling), pooling.design(job.table("recordings"))
pooling.check_bands(job.analyses, settings.bands)
carried = [
    row
    for _, runs in sheet.groupby("subject", sort=False)
    for pooled in pooling.pool_subject(job.analyses, runs, settings).values()
    for row in carrying_epochs(pooled, settings.bands)
]
units = stacked(job.analyses, "trials").dropna(subset="lost")
job.save_table(
    LOSSES,
    judge_losses(count_losses(units.assign(part=units["trial_type"])), job.table("recordings")),
)
job.save_table(INFLUENCE, influence_table(carried))
job.save_bundle()
