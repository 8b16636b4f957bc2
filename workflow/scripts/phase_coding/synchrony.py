"""Spike-LFP synchrony: through the trial, pair by pair, and at the two key frequencies."""

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.group import synchrony
from rhythmlab.studies.phase_coding.group.pooling import Pool
from rhythmlab.studies.phase_coding.params import Binning, Bootstraps, Frequencies, Timeline

job = current_job()
pool = Pool(job.analyses)
freqs = job.settings(Frequencies)
n_bins = job.settings(Binning).n_bins
n_bootstraps = job.settings(Bootstraps).n_bootstraps

time_course = synchrony.through_the_trial(pool, freqs, job.settings(Timeline))
job.save_table(synchrony.SYNCHRONY, time_course)
pairs = stack([synchrony.pair_synchrony(pool, distance, freqs) for distance in ("near", "far")])
job.save_table(synchrony.PAIRS, pairs)
preferred, rates, tests = synchrony.locking_summaries(
    pool, pairs, freqs, n_bins, n_bootstraps, job.rng
)
job.save_table(synchrony.PREFERRED, preferred)
job.save_table(synchrony.MODULATION, rates)
job.save_statistics(tests)
