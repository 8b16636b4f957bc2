"""Write one simulated animal's LFPs, with its spikes, its bouts and any flaws."""

import pandas as pd

from rhythmlab.io.formats.writers import write_tsv
from rhythmlab.job import current_job
from rhythmlab.studies.flaws import write_with_flaws
from rhythmlab.studies.phase_coding.lab.simulation.roaming import CHANNELS, SFREQ, simulate
from rhythmlab.studies.phase_coding.lab.simulation.settings import Planted

job = current_job()
planted = job.settings(Planted)
name = job.row["recording"]
data_uv, spikes, events = simulate(planted, job.rng("simulate", job.dataset, name))
if lag_s := planted.flaws.get("double_spikes"):
    spikes = pd.concat([spikes, spikes.assign(time=spikes["time"] + lag_s)])
path = job.outputs[0] / planted.signal_file("lfp")
rng = job.rng("flaws", job.dataset, name)
flaws = write_with_flaws(path, data_uv, SFREQ, CHANNELS, CHANNELS, events, planted, rng)
write_tsv(path.with_name("spikes.tsv"), spikes)
job.save_bundle(planted=planted.model_dump(), flaws=flaws)
