"""Compare every two conditions in locking and in LFP power, at the movement's peak."""

from typing import Any

import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report.statistics import Statistic
from rhythmlab.settings import Permutations
from rhythmlab.studies.emg_coherence.group import comparisons
from rhythmlab.studies.emg_coherence.group.bouts import bout_statistics
from rhythmlab.studies.emg_coherence.group.pooling import parts_by_unit
from rhythmlab.studies.emg_coherence.params import Reward, Tapers

job = current_job()
n_tapers, n_resamples = job.settings(Tapers).n_tapers, job.settings(Permutations).n_permutations
units = parts_by_unit(job.bundle("spectra"), job.table("recordings"), n_tapers)
rows, of_bouts = list[dict[str, Any]](), list[Statistic]()
for contrast, sides in comparisons.list_contrasts(
    units, set(job.settings(Reward).rewarded)
).items():
    if pooled := comparisons.split_units(contrast, sides, units):
        rows += comparisons.compare_sides(contrast, pooled, n_tapers, n_resamples, job.rng)
        of_bouts += bout_statistics(contrast, pooled, n_tapers)

table = pd.DataFrame(rows)
job.save_table(comparisons.COMPARISONS, table)
job.save_statistics([*comparisons.comparison_statistics(table), *of_bouts] if rows else ())
