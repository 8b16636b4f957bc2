"""Write one simulated resting EEG with any flaws, and its exact cross-spectra beside it."""

import numpy as np

from rhythmlab.io.formats.writers import write_voltages
from rhythmlab.job import current_job
from rhythmlab.studies.eeg_coherence.params import SFREQ
from rhythmlab.studies.eeg_coherence.simulation.resting_eeg import ELECTRODES, LABELS, simulate
from rhythmlab.studies.eeg_coherence.simulation.settings import Planted
from rhythmlab.studies.flaws import plant_flaws

job = current_job()
planted = job.settings(Planted)
rng = job.rng("simulate", job.dataset, job.row["recording"])
data_uv, truth = simulate(planted, job.row["group"], rng)
# Near the theta sources, where a flaw does the most harm.
flawed_rows = [ELECTRODES.index(name) for name in ("F3", "F4", "C3", "C4")]
rows_by_label = {LABELS[row]: row for row in flawed_rows}
times_s = np.arange(2.0, min(planted.duration_s, 256) - 2)
rng = job.rng("flaws", job.dataset, job.row["recording"])
flawed = plant_flaws(data_uv, SFREQ, rows_by_label, planted.flaws, times_s, rng)

path = job.outputs[0] / planted.signal_file("eeg")
write_voltages(path, flawed.data, SFREQ, LABELS, flawed.marks)
job.save_bundle(**truth, flaws=flawed.truth)
