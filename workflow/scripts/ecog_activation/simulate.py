"""Write one simulated run, with its events, its electrodes and any flaws."""

from rhythmlab.io.formats.writers import write_tsv, write_voltages
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.simulation.motor_task import CHANNELS, SFREQ, simulate
from rhythmlab.studies.ecog_activation.simulation.settings import Planted
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers

job = current_job()
planted, anatomy = job.settings(Planted), job.rng("anatomy", job.dataset, job.row["subject"])
rng = job.rng("simulate", job.dataset, job.row["recording"])
data_uv, events, electrodes, truth = simulate(planted, job.row, anatomy, rng)
rows = {name: row for row, name in enumerate(CHANNELS[:-1]) if name != truth["bad"]}
cues_s, rng = events["onset"].to_numpy() + 1, job.rng("flaws", job.dataset, job.row["recording"])
flawed = plant_flaws(data_uv, SFREQ, rows, planted.flaws, cues_s, rng)
write_voltages(
    job.outputs[0] / planted.signal_file("ecog"), flawed.data, SFREQ, CHANNELS, flawed.marks
)
write_tsv(job.outputs[0] / "events.tsv", with_doubled_triggers(events, planted.flaws))
write_tsv(job.outputs[0] / "electrodes.tsv", electrodes)
job.save_bundle(**truth, flaws=flawed.truth)
