"""Write one subject's simulated EEG, with its movements and any flaws."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.lab.simulation.cohort import SFREQ, simulate
from rhythmlab.studies.beta_events.lab.simulation.settings import Planted
from rhythmlab.studies.flaws import write_with_flaws
from rhythmlab.studies.small_cap import CAP, FLAWED

job = current_job()
planted = job.settings(Planted)
data_uv, events = simulate(planted, job.row, job.rng("simulate", job.dataset, job.row["recording"]))
path = job.outputs[0] / planted.signal_file("eeg")
rng = job.rng("flaws", job.dataset, job.row["recording"])
flaws = write_with_flaws(path, data_uv, SFREQ, CAP, FLAWED, events, planted, rng)
job.save_bundle(planted=planted.model_dump(), flaws=flaws)
