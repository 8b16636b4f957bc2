"""What events are like, and which of their features goes most with a trial's mean power."""

from rhythmlab.design.units import pool_trials
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import distributions
from rhythmlab.studies.beta_events.group.blocks import papers_units
from rhythmlab.studies.beta_events.group.histograms import feature_densities
from rhythmlab.studies.beta_events.params import Task

job = current_job()
trials = job.table("trials")
events = job.table("events")
correlations = distributions.power_correlations(trials)
job.save_table(distributions.DISTRIBUTIONS, feature_densities(trials, events))
job.save_table(distributions.CORRELATIONS, correlations)

units = papers_units(job.table("recordings"), job.settings(Task).task)
trials = pool_trials(trials, units)
events = pool_trials(events, units)
tests = distributions.correlation_tests(distributions.power_correlations(trials))
job.save_statistics([*distributions.describe_events(trials, events), *tests])
