"""Repeat the analyses at each of a range of thresholds."""

import pandas as pd

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import thresholds
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.events import events_above
from rhythmlab.studies.beta_events.params import Bootstraps, Events, Sweep, Task

job = current_job()
levels = job.settings(Sweep).sweep_thresholds
settings = job.settings(Events)
trials = stacked(job.analyses, "trials")
maxima = stacked(job.analyses, "maxima")
if settings.non_overlapping:
    events_at = {level: events_above(job.analyses, level, non_overlapping=True) for level in levels}
else:
    events_at = {level: maxima[maxima["power_fom"] > level] for level in levels}

choice = pd.DataFrame(thresholds.threshold_choice(job.analyses, levels))
relations, distributions = thresholds.sweep_thresholds(
    trials, events_at, job.settings(Bootstraps).n_bootstraps, job.rng
)
job.save_table(thresholds.CHOICE, choice)
job.save_table(thresholds.SWEEP, relations)
job.save_table(thresholds.SWEPT_DISTRIBUTIONS, distributions)

# From here on, a unit's recordings share one id.
units = papers_units(job.table("recordings"), job.settings(Task).task)
choice = choice.assign(recording=choice["recording"].map(units))
relations = relations.assign(recording=relations["recording"].map(units))
maxima = maxima.assign(recording=maxima["recording"].map(units))
job.save_table(thresholds.SIGNIFICANCE, thresholds.significance(relations))
statistics = [
    thresholds.surviving_maxima(maxima, settings.threshold),
    thresholds.best_threshold(choice),
    *thresholds.plateau(choice),
    thresholds.crossover(relations),
    *thresholds.low_threshold_leads(relations),
    *thresholds.spread_below_threshold(maxima, settings.threshold),
]
job.save_statistics(statistics, maxima=maxima[["power_fom", "duration_s", "fspan_hz"]])
