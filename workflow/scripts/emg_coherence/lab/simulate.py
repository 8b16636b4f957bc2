"""Write one subject's simulated grip, with its bouts and any flaws."""

from rhythmlab.job import current_job
from rhythmlab.studies.emg_coherence.lab.simulation.grip import CHANNELS, SFREQ, simulate
from rhythmlab.studies.emg_coherence.lab.simulation.settings import Planted
from rhythmlab.studies.flaws import write_with_flaws
from rhythmlab.studies.small_cap import FLAWED

job = current_job()
planted = job.settings(Planted)
data_uv, events = simulate(planted, job.rng("simulate", job.dataset, job.row["recording"]))
path = job.outputs[0] / planted.signal_file("grip")
rng = job.rng("flaws", job.dataset, job.row["recording"])
flaws = write_with_flaws(path, data_uv, SFREQ, CHANNELS, FLAWED, events, planted, rng)
job.save_bundle(planted=planted.model_dump(), flaws=flaws)
