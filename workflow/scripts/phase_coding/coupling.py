"""Whether the fast rhythm's amplitude follows the slow rhythm's phase, near and far."""

from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group import coupling
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Binning, Bootstraps

job = current_job()
n_bins = job.settings(Binning).n_bins
n_bootstraps = job.settings(Bootstraps).n_bootstraps
summary = coupling.summarize_coupling(Pool(job.analyses), n_bins, n_bootstraps, job.rng)
job.save_table(coupling.COUPLING, summary.pairs)
job.save_table(coupling.COUPLING_PHASES, summary.phase_histogram)
job.save_table(coupling.COUPLING_PROFILE, summary.mean_profile)
job.save_statistics(summary.statistics)
