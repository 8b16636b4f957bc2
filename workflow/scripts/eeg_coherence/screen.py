"""Screen the montage's electrodes over the analysed interval. Blinks that the EOG explains stay."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.eeg_coherence.params import Channels, Interval, Montage, Spectrum
from rhythmlab.studies.eeg_coherence.recording.montage import electrodes_of, load_montage
from rhythmlab.studies.eeg_coherence.recording.usable import watch_electrodes

job = current_job()
settings = job.settings(Screen)
recording = open_recording(job.row, job.settings(Read))
electrodes = electrodes_of(load_montage(job.settings(Montage))[1])
kinds = job.settings(Channels), job.settings(Interval), job.settings(Spectrum)
watch = watch_electrodes(recording, electrodes, job.row, kinds)
job.save_bundle(**screen(recording, watch, settings, job.details["listed"]))
