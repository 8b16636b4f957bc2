"""Gather the recordings' bursts into tables."""

from rhythmlab.io.results import with_sheet
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.lab.group import rates

job = current_job()
sheet = job.table("recordings")
job.save_table(rates.EVENTS, rates.gathered(job.analyses, "events"))

table = rates.with_reasons(rates.gathered(job.analyses, "rates"))
job.save_table(*with_sheet(rates.RATES, table, sheet))

around = rates.gathered(job.analyses, "around")
if len(around):
    analysed_s = around["analysed_s"].where(around["analysed_s"] > 0)
    around["events_per_s"] = around["n_events"] / analysed_s
job.save_table(rates.AROUND, around)

rates.warn_of_unlike_rates(job.analyses)
job.save_table(rates.QUALITY, rates.quality_table(table))
places = rates.gathered(job.analyses, "places")
job.save_statistics(rates.rate_statistics(table, sheet), places=places)
