"""Compare conditions within subjects and groups between them, over all pairs and bands."""

from rhythmlab.io.results import stack
from rhythmlab.job import current_job
from rhythmlab.settings import Permutations
from rhythmlab.studies.eeg_coherence.group import comparisons

job = current_job()
n_permutations = job.settings(Permutations).n_permutations
collected = job.bundle("collect")
coherence = job.table("coherence").assign(debiased_coherence=collected["pooled"])
tables = [
    table
    for contrast in comparisons.contrasts(coherence, collected["shortened"])
    if len(table := comparisons.compare_sides(contrast, n_permutations, job.rng(contrast.name)))
]
job.save_table(comparisons.COMPARISONS, stack(tables))
job.save_statistics(row for table in tables for row in comparisons.strongest_difference(table))
