"""One recording: high-pass and rectify its EMG, then low-pass and subsample that and the LFP.

Epochs and spectra come later, and are quick.
"""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Trials
from rhythmlab.job import current_job
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain
from rhythmlab.studies.emg_coherence.recording.conditioning import (
    condition_continuous,
    condition_trials,
    describe_signals,
)

job = current_job()
settings = job.settings(Chain)
recording = open_recording(job.row, job.settings(Read))
chain = SignalChain(recording, settings)
if isinstance(recording, Trials):
    conditioned, events, excerpt = condition_trials(recording, chain)
else:
    conditioned, events, excerpt = condition_continuous(recording, chain)
about = describe_signals(recording, chain, settings) | {"has_events_table": "events" in job.row}
job.save_bundle(**vars(conditioned), events=events, excerpt=excerpt, about=about)
