"""The montage in use, and where its electrodes lie. It needs no recording."""

from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.group import layout
from rhythmlab.studies.eeg_coherence.params import Montage
from rhythmlab.studies.eeg_coherence.recording.montage import load_montage

job = current_job()
derivations, pairs = load_montage(job.settings(Montage))
job.save_table(layout.DERIVATIONS, layout.derivations_table(derivations))
job.save_table(layout.PAIRS, layout.pairs_table(pairs))
job.save_bundle(positions=layout.head_positions(derivations, pairs))
