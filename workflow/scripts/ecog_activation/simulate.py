"""Write one simulated run as EDF, with its events and electrodes."""

from rhythmlab.io.formats.writers import write_edf, write_tsv
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.simulation.motor_task import CHANNELS, SFREQ, simulate
from rhythmlab.studies.ecog_activation.simulation.settings import Planted

job = current_job()
anatomy = job.rng("anatomy", job.dataset, job.row["subject"])
rng = job.rng("simulate", job.dataset, job.row["recording"])
data_uv, events, electrodes, truth = simulate(job.settings(Planted), job.row, anatomy, rng)
write_edf(job.outputs[0] / "ecog.edf", data_uv, SFREQ, CHANNELS)
write_tsv(job.outputs[0] / "events.tsv", events)
write_tsv(job.outputs[0] / "electrodes.tsv", electrodes)
job.save_bundle(**truth)
