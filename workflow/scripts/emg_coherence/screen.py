"""Screen the EMG and the LFP. Bursts of EMG, and an envelope's silences, are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording.chain import watch_signals

job = current_job()
settings = job.settings(Screen)
recording = open_recording(job.row, job.settings(Read))
watch = watch_signals(recording, job.settings(Chain))
job.save_bundle(**screen(recording, watch, settings, job.details["listed"]))
