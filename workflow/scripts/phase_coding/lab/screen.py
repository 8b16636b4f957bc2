"""Screen the LFPs and the spikes. Bursts of gamma are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.phase_coding.lab.params import Frequencies, Lfps
from rhythmlab.studies.phase_coding.lab.recording.header_check import watch_lfps

job = current_job()
recording = open_recording(job.row, job.settings(Read))
watch = watch_lfps(recording, job.settings(Lfps), job.settings(Frequencies), job.row)
job.save_bundle(**screen(recording, watch, job.settings(Screen), job.details["listed"]))
