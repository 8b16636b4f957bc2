"""Compare every two conditions in locking and in LFP power, at the movement's peak.

Where the sheet has groups, conditions or scores, those are compared over subjects too.
"""

from typing import Any

import pandas as pd

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.report.statistics import Statistic
from rhythmlab.settings import Design, Permutations
from rhythmlab.studies.compared import compare_as_designed, strongest_differences
from rhythmlab.studies.emg_coherence.group import comparisons
from rhythmlab.studies.emg_coherence.group.bouts import bout_statistics
from rhythmlab.studies.emg_coherence.group.comparisons import peak_measures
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
measures = peak_measures(job.table("peaks"), n_tapers)
designed = compare_as_designed(measures, (), job.table("recordings"), job.settings(Design), job.rng)
job.save_table(
    comparisons.COMPARISONS,
    stack([own for own in (table, designed) if len(own)]).reindex(
        columns=list(comparisons.COMPARISONS.columns)
    ),
)
of_epochs = [*comparisons.comparison_statistics(table), *of_bouts] if rows else []
job.save_statistics([*of_epochs, *strongest_differences(designed, ())])
