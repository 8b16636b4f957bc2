"""Compare the trials' features over subjects, where the sheet has groups, conditions or scores."""

from rhythmlab.design.comparisons import comparisons_spec
from rhythmlab.design.contrasts import PAIRED
from rhythmlab.errors import warn
from rhythmlab.job import current_job
from rhythmlab.settings import Design
from rhythmlab.studies.beta_events.group.features import EVENT_FEATURES
from rhythmlab.studies.beta_events.params import Conditions
from rhythmlab.studies.compared import compare_as_designed, long_measures, strongest_differences

job = current_job()
sheet = job.table("recordings")
(first, second) = job.settings(Conditions).conditions
trials = job.table("trials").sort_values("label", ascending=False, kind="stable")
trials["condition"] = trials["label"].map({1: first, 0: second}).fillna("")
features = [*EVENT_FEATURES, "mean_power_fom"]
by_condition = trials.groupby(["recording", "condition"], sort=False)[features]
counts = by_condition.count().add_prefix("n ")
means = by_condition.mean().join(counts).reset_index()

measures = long_measures(means, (), {name: f"n {name}" for name in features})
table = compare_as_designed(measures, (), sheet, job.settings(Design), job.rng)
if len(table) and (table["design"] == PAIRED).any():
    warn(
        "each recording has a threshold of its own, which hides a change in power between the "
        "sheet's conditions. Set params.channels in place of params.channel to share one."
    )
job.save_table(comparisons_spec({}), table)
job.save_statistics(strongest_differences(table, ()))
