"""Screen the mapped electrodes. The rise in gamma that a task brings is spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import continuous
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.ecog_activation.params import Bands, Channels, Monitor
from rhythmlab.studies.ecog_activation.recording.channels import (
    brain_channels,
    monitor_channels,
    watch_electrodes,
)
from rhythmlab.studies.ecog_activation.recording.header_check import WANTED

job = current_job()
settings = job.settings(Screen)
recording = continuous(open_recording(job.row, job.settings(Read), WANTED))
_, monitor = monitor_channels(recording, job.settings(Monitor))
picks = brain_channels(recording, job.settings(Channels), monitor)
listed = job.row.get("bad_channels", "")
watch = watch_electrodes(recording, picks, listed, job.settings(Bands))
job.save_bundle(**screen(recording, watch, settings, job.details["listed"]))
