"""One recording: high-pass and rectify its EMG, then low-pass and subsample that and the LFP.

Hum is gone before the EMG is rectified. Epochs and spectra come later, and are quick.
"""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.emg_coherence.params import Chain
from rhythmlab.studies.emg_coherence.recording.chain import SignalChain
from rhythmlab.studies.emg_coherence.recording.conditioning import (
    condition,
    describe_signals,
    excerpt,
)

job = current_job()
settings = job.settings(Chain)
screened = Screened(open_recording(job.row, job.settings(Read)), job.screening)
chain = SignalChain(screened.recording, settings)
about = describe_signals(screened.recording, chain, settings)
about["has_events_table"] = "events" in job.row
job.save_bundle(**condition(screened, chain), excerpt=excerpt(screened, chain), about=about)
