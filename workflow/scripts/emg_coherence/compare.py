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
n_tapers = job.settings(Tapers).n_tapers
n_resamples = job.settings(Permutations).n_permutations
sheet = job.table("recordings")
units = parts_by_unit(job.bundle("spectra"), sheet, n_tapers)
contrasts = comparisons.list_contrasts(units, set(job.settings(Reward).rewarded))

rows: list[dict[str, Any]] = []
of_bouts: list[Statistic] = []
for contrast, sides in contrasts.items():
    pooled = comparisons.split_units(contrast, sides, units)
    if pooled:
        rows += comparisons.compare_sides(contrast, pooled, n_tapers, n_resamples, job.rng)
        of_bouts += bout_statistics(contrast, pooled, n_tapers)
over_epochs = pd.DataFrame(rows)

measures = peak_measures(job.table("peaks"), n_tapers)
over_subjects = compare_as_designed(measures, (), sheet, job.settings(Design), job.rng)

both = stack([table for table in (over_epochs, over_subjects) if len(table)])
job.save_table(comparisons.COMPARISONS, both.reindex(columns=list(comparisons.COMPARISONS.columns)))
of_epochs = [*comparisons.comparison_statistics(over_epochs), *of_bouts] if rows else []
job.save_statistics([*of_epochs, *strongest_differences(over_subjects, ())])
