"""Gather the recordings' bursts into tables."""

from rhythmlab.io.results import with_sheet
from rhythmlab.job import current_job
from rhythmlab.screening.losses import LOSSES_IN_SECONDS, judge_losses
from rhythmlab.studies.beta_events.lab.group import rates

job = current_job()
sheet, table = job.table("recordings"), rates.with_reasons(rates.gathered(job.analyses, "rates"))
job.save_table(rates.EVENTS, rates.gathered(job.analyses, "events"))
job.save_table(*with_sheet(rates.RATES, table, sheet))
around = rates.gathered(job.analyses, "around")
if len(around):
    around["events_per_s"] = around["n_events"] / around["analysed_s"].where(
        around["analysed_s"] > 0
    )
job.save_table(rates.AROUND, around)

rates.warn_of_unlike_rates(job.analyses)
quality = rates.quality_table(table)
job.save_table(rates.QUALITY, quality)
lost_s = quality["offered_s"] - quality["median_analysed_s"].fillna(0)
counts = quality[["recording"]].assign(
    part=quality["condition"], n_found=quality["offered_s"], n_lost=lost_s
)
job.save_table(LOSSES_IN_SECONDS, judge_losses(counts, sheet))
job.save_statistics(
    rates.rate_statistics(table, sheet), places=rates.gathered(job.analyses, "places")
)
