"""Compare every two conditions in locking and in LFP power, at the movement's peak."""

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.emg_coherence.group import comparisons
from rhythmlab.studies.emg_coherence.group.pooling import parts_by_unit
from rhythmlab.studies.emg_coherence.params import Reward, Tapers

job = current_job()
n_tapers, n_resamples = job.settings(Tapers).n_tapers, job.settings(Permutations).n_permutations
units = parts_by_unit(job.bundle("spectra"), job.table("recordings"), n_tapers)
table = pd.DataFrame(
    row
    for contrast, sides in comparisons.list_contrasts(
        units, set(job.settings(Reward).rewarded)
    ).items()
    for row in comparisons.compare_sides(contrast, sides, units, n_tapers, n_resamples, job.rng)
)
job.save_table(comparisons.COMPARISONS, table)
job.save_statistics(comparisons.comparison_statistics(table) if len(table) else ())
