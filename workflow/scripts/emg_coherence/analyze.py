"""One recording: high-pass and rectify its EMG, then low-pass and subsample that and the LFP.

Hum is gone before the EMG is rectified. Epochs and spectra come later, and are quick.
"""

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.studies.emg_coherence.params import Filters
from rhythmlab.studies.emg_coherence.recording.conditioning import excerpt, lay_out, pair_chain

job = current_job()
settings = job.settings(Filters)

prepared = open_prepared(job.row, job.settings(Read), job.screening)
chain = pair_chain(prepared, settings)
lfp, envelope = chain.read_all()
job.save_bundle(
    **lay_out(prepared, chain, job.row),
    lfp=lfp,
    envelope=envelope,
    excerpt=excerpt(prepared, chain, settings),
)
