"""What the screening cost, and whether a few epochs carry a pair's coherence."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.screening.findings import COUNTS
from rhythmlab.screening.influence import INFLUENCE, influence_table
from rhythmlab.screening.losses import LOSSES, judge_losses

job = current_job()
pairs = stacked(job.analyses, "pairs").query("n_epochs > 0")
pairs = pairs.assign(n_lost=pairs[list(COUNTS)].sum(axis=1))
means = pairs.groupby("recording", sort=False)[["n_epochs", "n_lost"]].mean().reset_index()
counts = means.assign(part="", n_found=(means["n_epochs"] + means["n_lost"]).round().astype(int))
job.save_table(LOSSES, judge_losses(counts, job.table("recordings")))
job.save_table(
    INFLUENCE, influence_table(row for own in job.analyses.values() for row in own["influence"])
)
job.save_bundle()
