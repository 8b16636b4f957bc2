"""Compare locking over subjects, where the sheet has groups, conditions or scores."""

from rhythmlab.design.comparisons import comparisons_spec
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.compared import compare_as_designed, long_measures, strongest_differences
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
items = {"freq_hz": "`slow_hz` or `fast_hz`"}
pairs = job.table("pair_synchrony")
is_key = pairs["freq_hz"].isin(job.settings(Frequencies).key_hz())
chosen = pairs[is_key & (pairs["period"] == "trial") & (pairs["distance"] == "near")]
means = chosen.groupby(["recording", "freq_hz"], sort=False)["ppc"].agg(ppc="mean", n_sites="count")

measures = long_measures(means.reset_index().assign(condition=""), items, {"ppc": "n_sites"})
table = compare_as_designed(measures, items, job.table("recordings"), job.settings(Design), job.rng)
job.save_table(comparisons_spec(items), table)
job.save_statistics(strongest_differences(table, items))
