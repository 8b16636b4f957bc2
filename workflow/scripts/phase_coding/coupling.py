"""Whether the fast rhythm's amplitude follows the slow rhythm's phase, near and far."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group import coupling
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Binning, Bootstraps

job = current_job()
n_bins, n_bootstraps = job.settings(Binning).n_bins, job.settings(Bootstraps).n_bootstraps
pairs, phases, profile, tests = coupling.summarize_coupling(
    Pool(job.analyses), n_bins, n_bootstraps, job.rng
)
job.save_table(coupling.COUPLING, pairs)
job.save_table(coupling.COUPLING_PHASES, phases)
job.save_table(coupling.COUPLING_PROFILE, profile)
job.save_statistics(tests)
