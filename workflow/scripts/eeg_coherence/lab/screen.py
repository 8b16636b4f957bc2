"""Screen every channel over the analysed interval. Blinks that the EOG explains stay."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.eeg_coherence.lab.params import Cap
from rhythmlab.studies.eeg_coherence.lab.recording.header_check import watch_cap
from rhythmlab.studies.eeg_coherence.params import Channels, Interval, Spectrum

job = current_job()
recording = open_recording(job.row, job.settings(Read))
kinds = job.settings(Channels), job.settings(Interval), job.settings(Spectrum)
watch = watch_cap(recording, job.row, job.settings(Cap), kinds)
job.save_bundle(**screen(recording, watch, job.settings(Screen), job.details["listed"]))
