"""What events are like, and which of their features goes most with a trial's mean power."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group import distributions
from rhythmlab.studies.beta_events.group.histograms import feature_densities

job = current_job()
trials, events = job.table("trials"), job.table("events")
correlations = distributions.power_correlations(trials)
job.save_table(distributions.DISTRIBUTIONS, feature_densities(trials, events))
job.save_table(distributions.CORRELATIONS, correlations)
job.save_statistics(
    [*distributions.describe_events(trials, events), *distributions.correlation_tests(correlations)]
)
