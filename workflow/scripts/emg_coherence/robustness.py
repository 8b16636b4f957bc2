"""What the screening cost, and whether a few epochs carry a recording's result."""

from rhythmlab.job import current_job
from rhythmlab.screening.findings import COUNTS
from rhythmlab.screening.influence import INFLUENCE, influence_table
from rhythmlab.screening.losses import LOSSES, judge_losses
from rhythmlab.studies.emg_coherence.group.influence import carrying_epochs
from rhythmlab.studies.emg_coherence.group.pooling import parts_by_unit
from rhythmlab.studies.emg_coherence.params import Tapers

job = current_job()
quality = job.table("quality")
n_lost = quality[list(COUNTS)].sum(axis=1)
counts = quality.assign(
    part=quality["condition"], n_found=quality["n_epochs"] + n_lost, n_lost=n_lost
)
counts = counts.drop(columns="condition")
job.save_table(LOSSES, judge_losses(counts, job.table("recordings")))
spectra, n_tapers = job.bundle("spectra"), job.settings(Tapers).n_tapers
units = parts_by_unit(spectra, job.table("recordings"), n_tapers)
job.save_table(INFLUENCE, influence_table(carrying_epochs(units, spectra["epochs"], n_tapers)))
job.save_bundle()
