"""Screen every cortical channel and muscle. Bursts of EMG are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.emg_coherence.lab.params import Pairs
from rhythmlab.studies.emg_coherence.lab.recording.header_check import watch_pairs

job = current_job()
recording = open_recording(job.row, job.settings(Read))
watch = watch_pairs(recording, job.settings(Pairs), job.row)
job.save_bundle(**screen(recording, watch, job.settings(Screen), job.details["listed"]))
