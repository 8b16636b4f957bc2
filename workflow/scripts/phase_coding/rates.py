"""Each site's firing rate and its information about the objects, through the trial."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group.firing_rates import RATES, rates_table
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Timeline

job = current_job()
job.save_table(RATES, rates_table(Pool(job.analyses), job.settings(Timeline)))
