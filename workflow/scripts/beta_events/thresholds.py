"""Repeat the analyses at each of a range of thresholds."""

import pandas as pd

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import thresholds
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.events import events_above
from rhythmlab.studies.beta_events.params import Bootstraps, Events, Sweep, Task

job = current_job()
levels, settings = job.settings(Sweep).sweep_thresholds, job.settings(Events)
trials, maxima = stacked(job.analyses, "trials"), stacked(job.analyses, "maxima")
events_at = {
    level: events_above(job.analyses, level, non_overlapping=True)
    if settings.non_overlapping
    else maxima[maxima["power_fom"] > level]
    for level in levels
}

choice = pd.DataFrame(thresholds.threshold_choice(job.analyses, levels))
relations, distributions = thresholds.sweep_thresholds(
    trials, events_at, job.settings(Bootstraps).n_bootstraps, job.rng
)
job.save_table(thresholds.CHOICE, choice)
job.save_table(thresholds.SWEEP, relations)
job.save_table(thresholds.SWEPT_DISTRIBUTIONS, distributions)

units = papers_units(job.table("recordings"), job.settings(Task).task)
choice, relations, maxima = (
    own.assign(recording=own["recording"].map(units)) for own in (choice, relations, maxima)
)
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
