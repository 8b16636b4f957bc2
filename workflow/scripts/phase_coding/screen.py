"""Screen every electrode's LFP and spikes. Evoked potentials and task gamma are spared."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screen import screen
from rhythmlab.screening.settings import Screen
from rhythmlab.screening.watch import Watch
from rhythmlab.studies.phase_coding.params import Frequencies, Timeline
from rhythmlab.studies.phase_coding.recording.header_check import WANTED
from rhythmlab.studies.phase_coding.recording.session import electrodes_of

job = current_job()
settings = job.settings(Screen)
recording = open_recording(job.row, job.settings(Read), WANTED)
watch = Watch(
    dict.fromkeys(electrodes_of(recording), "brain"),
    (2, job.settings(Frequencies).fmax_hz),
    has_task_gamma=True,
    evoked_s=job.settings(Timeline).trial_s,
)
job.save_bundle(**screen(recording, watch, settings, job.details["listed"]))
