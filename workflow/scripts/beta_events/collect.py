"""Apply the threshold, and describe each trial by its events."""

from rhythmlab.io.results import stacked
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.events import (
    EVENTS,
    TRIALS,
    events_above,
    warn_of_no_events,
)
from rhythmlab.studies.beta_events.group.features import summarize_trials
from rhythmlab.studies.beta_events.params import Events

job = current_job()
settings = job.settings(Events)
events = events_above(job.analyses, settings.threshold, non_overlapping=settings.non_overlapping)
warn_of_no_events(job.analyses, events, settings.threshold)
channels = {name: analysis["channel"] for name, analysis in job.analyses.items()}
job.save_table(EVENTS, events.assign(channel=events["recording"].map(channels)))
job.save_table(TRIALS, summarize_trials(stacked(job.analyses, "trials"), events))
job.save_bundle()
