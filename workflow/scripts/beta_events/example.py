"""One recording's spectrograms, for Figure 2."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.group.example import SPECTROGRAM, example_spectrograms
from rhythmlab.studies.beta_events.params import Spectrogram, Threshold

job = current_job()
((recording, analysis),) = job.analyses.items()
threshold_fom = job.settings(Threshold).threshold
mean, singles = example_spectrograms(analysis, job.settings(Spectrogram), threshold_fom)
job.save_table(SPECTROGRAM, mean.assign(recording=recording))
job.save_bundle(**singles)
