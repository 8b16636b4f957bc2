"""Screen every analysed channel. Beta bursts are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.beta_events.lab.params import Channels
from rhythmlab.studies.beta_events.lab.recording.header_check import watch_channels
from rhythmlab.studies.beta_events.params import BetaBand
from rhythmlab.studies.beta_events.recording.header_check import WANTED

job = current_job()
recording = open_recording(job.row, job.settings(Read), WANTED)
watch = watch_channels(recording, job.settings(Channels), job.settings(BetaBand).band, job.row)
job.save_bundle(**screen(recording, watch, job.settings(Screen), job.details["listed"]))
