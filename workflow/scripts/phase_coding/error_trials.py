"""Correct trials against as many with the errors mixed in: in locking, and in coding."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group import error_trials
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Bootstraps, Frequencies, Informative

job = current_job()
pool = Pool(job.analyses)
key_hz = job.settings(Frequencies).key_hz()
n_bootstraps = job.settings(Bootstraps).n_bootstraps
modulation, of_locking = error_trials.modulation_with_errors(pool, key_hz, n_bootstraps, job.rng)
chosen = pool.informative(job.settings(Informative).information_p)
information, of_coding = error_trials.coding_with_errors(pool, chosen, key_hz)
job.save_table(error_trials.ERROR_MODULATION, modulation)
job.save_table(error_trials.ERROR_INFORMATION, information)
job.save_statistics([*of_locking, *of_coding])
