"""Repeat the analyses at each of a range of thresholds."""

import pandas as pd

from rhythmlab.design.units import pool_trials
from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import thresholds
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.params import Sweep, Task, Threshold

job = current_job()
levels = job.settings(Sweep).sweep_thresholds
trials, maxima = stacked(job.analyses, "trials"), stacked(job.analyses, "maxima")
choice = pd.DataFrame(thresholds.threshold_choice(job.analyses, levels))
relations, distributions = thresholds.sweep_thresholds(trials, maxima, levels)
job.save_table(thresholds.CHOICE, choice)
job.save_table(thresholds.SWEEP, relations)
job.save_table(thresholds.SWEPT_DISTRIBUTIONS, distributions)

units = papers_units(job.table("recordings"), job.settings(Task).task)
surviving = thresholds.surviving_maxima(
    pool_trials(maxima, units), job.settings(Threshold).threshold
)
choice, relations = (
    own.assign(recording=own["recording"].map(units)) for own in (choice, relations)
)
job.save_statistics([surviving, thresholds.best_threshold(choice), thresholds.crossover(relations)])
