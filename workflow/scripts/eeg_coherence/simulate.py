"""Write one simulated resting EEG as EDF, and its exact cross-spectra beside it."""

from rhythmlab.io.formats.writers import write_edf
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.params import SFREQ
from rhythmlab.studies.eeg_coherence.simulation.resting_eeg import LABELS, simulate
from rhythmlab.studies.eeg_coherence.simulation.settings import Planted

job = current_job()
rng = job.rng("simulate", job.dataset, job.row["recording"])
data_uv, truth = simulate(job.settings(Planted), job.row["group"], rng)
write_edf(job.outputs[0] / "eeg.edf", data_uv, SFREQ, LABELS)
job.save_bundle(**truth)
