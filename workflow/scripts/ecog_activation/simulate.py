"""Write one simulated run, with its events, its electrodes and any flaws."""

from rhythmlab.io.formats.writers import write_tsv, write_voltages
from rhythmlab.job import current_job
from rhythmlab.studies.ecog_activation.simulation.motor_task import CHANNELS, SFREQ, simulate
from rhythmlab.studies.ecog_activation.simulation.settings import Planted
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers

job = current_job()
planted = job.settings(Planted)
anatomy = job.rng("anatomy", job.dataset, job.row["subject"])
rng = job.rng("simulate", job.dataset, job.row["recording"])
run = simulate(planted, job.row, anatomy, rng)

# Flaws go on the good electrodes. The last channel is the EMG.
rows = {name: row for row, name in enumerate(CHANNELS[:-1]) if name != run.truth["bad"]}
in_cues_s = run.events["onset"].to_numpy() + 1
rng = job.rng("flaws", job.dataset, job.row["recording"])
flawed = plant_flaws(run.data_uv, SFREQ, rows, planted.flaws, in_cues_s, rng)

folder = job.outputs[0]
write_voltages(folder / planted.signal_file("ecog"), flawed.data, SFREQ, CHANNELS, flawed.marks)
write_tsv(folder / "events.tsv", with_doubled_triggers(run.events, planted.flaws))
write_tsv(folder / "electrodes.tsv", run.electrodes)
job.save_bundle(**run.truth, flaws=flawed.truth)
