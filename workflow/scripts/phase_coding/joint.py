"""Whether information follows the slow and the fast phase separately, or together."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group.joint import JOINT, joint_coding
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Informative, Resampling

job = current_job()
pool = Pool(job.analyses)
chosen = pool.informative(job.settings(Informative).information_p)
information = pool.values("near.information_joint", chosen)
table, statistics = joint_coding(information, job.settings(Resampling), job.rng)
job.save_table(JOINT, table)
job.save_statistics(statistics)
