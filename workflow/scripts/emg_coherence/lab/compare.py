"""Compare each pair's coherence over subjects: between conditions and groups, and against
scores."""

from functools import partial

from rhythmlab.design.comparisons import compare
from rhythmlab.design.lengths import alike_in_length, spec_with_lengths
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.compared import long_measures, strongest_differences
from rhythmlab.studies.emg_coherence.lab.group.tables import ITEMS

job = current_job()
measures = long_measures(job.table("peaks"), ITEMS, {"band_coherence": "n_epochs"})
by_subject = partial(alike_in_length, job.bundle("collect")["shortened"])
table = compare(
    measures, ITEMS, job.table("recordings"), job.settings(Design), job.rng, by_subject=by_subject
)
job.save_table(spec_with_lengths(ITEMS), table)
job.save_statistics(strongest_differences(table, ITEMS))
