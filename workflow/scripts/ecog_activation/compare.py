"""Compare the change in power over subjects, where the sheet has groups, conditions or scores."""

from rhythmlab.design.comparisons import comparisons_spec
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.compared import compare_as_designed, strongest_differences
from rhythmlab.studies.ecog_activation.group.measures import ITEMS, change_measures
from rhythmlab.studies.ecog_activation.group.pooling import design
from rhythmlab.studies.ecog_activation.params import FEEDBACK

job = current_job()
sheet = design(job.table("recordings"))
sheet = sheet[sheet["condition"] != FEEDBACK]
measures = change_measures(job.table("activation"), job.table("subjects"), sheet)
table = compare_as_designed(measures, ITEMS, sheet, job.settings(Design), job.rng)
job.save_table(comparisons_spec(ITEMS), table)
job.save_statistics(strongest_differences(table, ITEMS))
