"""Compare conditions, groups and scores over subjects, corrected over all pairs and bands."""

from rhythmlab.job import current_job
from rhythmlab.studies.compared import strongest_differences
from rhythmlab.studies.eeg_coherence.group.comparisons import COMPARISONS, ITEMS, compare_pairs
from rhythmlab.studies.eeg_coherence.params import Compared

job = current_job()
coherence = job.table("coherence")
sheet = job.table("recordings")
table = compare_pairs(coherence, job.bundle("collect"), sheet, job.settings(Compared), job.rng)
job.save_table(COMPARISONS, table)
job.save_statistics(strongest_differences(table, ITEMS, unnamed="debiased_coherence"))
