"""One run's strongest electrode, at each step from the signal to its activation."""

from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.example import strongest_electrode
from rhythmlab.studies.ecog_activation.params import Pooling

job = current_job()
((recording, analysis),) = job.analyses.items()
settings = job.settings(Pooling)
sheet = pooling.design(job.table("recordings"))
pooling.check_bands(job.analyses, settings.bands)
run = sheet[sheet["recording"] == recording]
(pooled,) = pooling.pool_subject(job.analyses, run, settings).values()
job.save_bundle(**strongest_electrode(analysis, pooled, settings))
