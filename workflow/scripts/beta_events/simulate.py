"""Write one simulated recording, and beside it the bursts and lapses that were planted."""

from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.simulation.settings import Planted
from rhythmlab.studies.beta_events.simulation.tasks import simulate

job = current_job()
planted = job.settings(Planted)
rng = job.rng("simulate", job.dataset, job.row["recording"])
bursts, trials = simulate(planted, job.outputs[0], rng)
job.save_bundle(bursts=bursts, trials=trials, planted=planted.model_dump())
