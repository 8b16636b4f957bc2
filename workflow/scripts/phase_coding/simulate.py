"""Write one simulated session of the two-object memory task as NWB, with any flaws."""

from rhythmlab.io.formats.nwb_writer import write_nwb
from rhythmlab.job import current_job
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers
from rhythmlab.studies.phase_coding.simulation import memory_task
from rhythmlab.studies.phase_coding.simulation.settings import Planted

job = current_job()
planted = job.settings(Planted)
rng = job.rng("simulate", job.dataset, job.row["recording"])
lfp, units, trials = memory_task.simulate(planted, int(job.row["n_sites"]), rng)

# Flaws go on the electrodes with units, each a neighbour of another, where they matter most.
rows = {name: row for row, name in enumerate(memory_task.NAMES[: max(2, len(units))])}
rng = job.rng("flaws", job.dataset, job.row["recording"])
in_delay_s = trials["onset"].to_numpy() + 2.5
flawed = plant_flaws(lfp.T, memory_task.SFREQ, rows, planted.flaws, in_delay_s, rng)
trials = with_doubled_triggers(trials, planted.flaws)
if lag_s := planted.flaws.get("double_spikes"):
    for trains_s in units.values():
        trains_s.extend([times_s + lag_s for times_s in trains_s])

positions_mm = dict(zip(memory_task.NAMES, memory_task.POSITIONS_MM, strict=True))
marks_s = flawed.marks.to_numpy()[:, :2]  # onsets and durations
write_nwb(
    job.outputs[0] / "session.nwb",
    flawed.data.T,
    memory_task.SFREQ,
    positions_mm,
    units,
    trials,
    marks_s,
)
phases = {
    "fast_locking_rad": memory_task.FAST_LOCKING_RAD,
    "coupling_rad": memory_task.COUPLING_RAD,
}
job.save_bundle(planted=planted.model_dump() | phases, flaws=flawed.truth)
