"""Write one simulated recording, and beside it the bursts, lapses and flaws that were planted."""

import numpy as np
import pandas as pd

from rhythmlab.io.formats.writers import write_fif, write_mat, write_tsv, write_voltages
from rhythmlab.job import current_job
from rhythmlab.studies.beta_events.simulation.settings import Planted
from rhythmlab.studies.beta_events.simulation.tasks import simulate
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers

job = current_job()
planted = job.settings(Planted)
session = simulate(planted, job.rng("simulate", job.dataset, job.row["recording"]))
rng = job.rng("flaws", job.dataset, job.row["recording"])
flaw_times_s = session.onsets_s - 0.6  # inside the analysed second before each stimulus
flawed = plant_flaws(
    session.data, session.sfreq, {session.channels[0]: 0}, planted.flaws, flaw_times_s, rng
)

path = job.outputs[0] / planted.written()["path"]
events = with_doubled_triggers(session.events, planted.flaws)
if planted.task == "human_detection":
    trials = flawed.data.reshape(planted.n_trials, -1)
    write_mat(path, {"meg": trials, "detected": events["detected"].to_numpy()})
elif planted.task == "human_attention":
    write_fif(path, flawed.data, session.sfreq, session.channels, pd.concat([events, flawed.marks]))
else:
    write_voltages(path, flawed.data, session.sfreq, session.channels, flawed.marks)
    write_tsv(job.outputs[0] / "events.tsv", events)

states = pd.DataFrame({"trial": np.arange(planted.n_trials), "state": session.state})
job.save_bundle(
    bursts=session.bursts, trials=states, planted=planted.model_dump(), flaws=flawed.truth
)
