"""Write one simulated whisking session as EDF, with its events."""

from rhythmlab.io.formats.writers import write_edf, write_tsv
from rhythmlab.job import current_job
from rhythmlab.studies.emg_coherence.simulation.settings import Planted
from rhythmlab.studies.emg_coherence.simulation.whisking import CHANNELS, simulate

job = current_job()
planted = job.settings(Planted)
data_uv, events = simulate(planted, job.rng("simulate", job.dataset, job.row["recording"]))
write_edf(job.outputs[0] / "raw.edf", data_uv, planted.sfreq, CHANNELS)
write_tsv(job.outputs[0] / "events.tsv", events)
job.save_bundle(planted=planted.model_dump())
