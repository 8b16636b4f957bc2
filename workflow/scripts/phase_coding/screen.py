"""Screen every electrode's LFP and spikes. Evoked potentials and task gamma are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.header_check import WANTED
from rhythmlab.studies.phase_coding.recording.session import watch_lfps

job = current_job()
settings = job.settings(Screen)
recording = open_recording(job.row, job.settings(Read), WANTED)
watch = watch_lfps(recording, job.settings(Frequencies), job.settings(Timeline))
job.save_bundle(**screen(recording, watch, settings, job.details["listed"]))
