"""The rate of label 1 against each feature's percentile, in sliding bins."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.regression import SLIDING_BINS, regress_features
from rhythmlab.studies.beta_events.params import SlidingBins, Task

job = current_job()
bin_trials = job.settings(SlidingBins).bin_trials
n_permutations = job.settings(Permutations).n_permutations
units = papers_units(job.table("recordings"), job.settings(Task).task)
trials = pool_trials(job.table("trials"), units)
curves, statistics = regress_features(trials, bin_trials, n_permutations, job.rng)
job.save_table(SLIDING_BINS, curves)
job.save_statistics(statistics)
