"""Write one simulated session of the two-object memory task as NWB."""

from rhythmlab.io.formats.nwb_writer import write_nwb
from rhythmlab.job import current_job
from rhythmlab.studies.phase_coding.simulation import memory_task
from rhythmlab.studies.phase_coding.simulation.settings import Planted

job = current_job()
planted, rng = job.settings(Planted), job.rng("simulate", job.dataset, job.row["recording"])
lfp, units, trials = memory_task.simulate(planted, int(job.row["n_sites"]), rng)
positions_mm = dict(zip(memory_task.NAMES, memory_task.POSITIONS_MM, strict=True))
write_nwb(job.outputs[0] / "session.nwb", lfp, memory_task.SFREQ, positions_mm, units, trials)
phases = {
    "fast_locking_rad": memory_task.FAST_LOCKING_RAD,
    "coupling_rad": memory_task.COUPLING_RAD,
}
job.save_bundle(planted=planted.model_dump() | phases)
