"""One recording's spectrograms, for Figure 2."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.events import events_above
from rhythmlab.studies.beta_events.group.example import SPECTROGRAM, example_spectrograms
from rhythmlab.studies.beta_events.params import Events, Spectrogram

job = current_job()
((recording, analysis),) = job.analyses.items()
settings = job.settings(Events)
events = events_above(job.analyses, settings.threshold, non_overlapping=settings.non_overlapping)
mean, singles = example_spectrograms(analysis, job.settings(Spectrogram), events)
job.save_table(SPECTROGRAM, mean.assign(recording=recording))
job.save_bundle(**singles)
