"""Write one simulated whisking session, with its events and any flaws."""

from rhythmlab.io.formats.writers import write_tsv, write_voltages
from rhythmlab.job import current_job
from rhythmlab.studies.emg_coherence.simulation.settings import Planted
from rhythmlab.studies.emg_coherence.simulation.whisking import CHANNELS, simulate
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers

job = current_job()
planted = job.settings(Planted)
data_uv, events = simulate(planted, job.rng("simulate", job.dataset, job.row["recording"]))
bout_centres_s = (events["onset"] + events["duration"] / 2).to_numpy()

# The LFP gets every flaw, and the EMG only the hum.
rng = job.rng("flaws", job.dataset, job.row["recording"])
lfp_rows = {"LFP1": 2, "LFP2": 3}
emg_rows = {"EMG1": 0, "EMG2": 1}
hum = {kind: size for kind, size in planted.flaws.items() if kind.startswith("hum")}
flawed = plant_flaws(data_uv, planted.sfreq, lfp_rows, planted.flaws, bout_centres_s, rng)
data_uv = plant_flaws(flawed.data, planted.sfreq, emg_rows, hum, bout_centres_s, rng).data

path = job.outputs[0] / planted.signal_file("raw")
write_voltages(path, data_uv, planted.sfreq, CHANNELS, flawed.marks)
write_tsv(job.outputs[0] / "events.tsv", with_doubled_triggers(events, planted.flaws))
job.save_bundle(planted=planted.model_dump(), flaws=flawed.truth)
