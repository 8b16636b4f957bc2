"""One recording: in each condition, every unit's locking and every LFP's comodulogram."""

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.preparation.spans import spans_in_samples
from rhythmlab.screening.influence import influence_table
from rhythmlab.settings import Spans
from rhythmlab.studies.phase_coding.lab.params import Lfps, Measuring
from rhythmlab.studies.phase_coding.lab.recording.coupling import measure_coupling
from rhythmlab.studies.phase_coding.lab.recording.locking import measure_locking
from rhythmlab.studies.phase_coding.lab.recording.pairs import pair_units
from rhythmlab.studies.phase_coding.lab.recording.quality import usable_time
from rhythmlab.studies.phase_coding.lab.recording.request import coupling_lfps, named_lfps

job = current_job()
name = job.row["recording"]
lfps = job.settings(Lfps)
settings = job.settings(Measuring)

prepared = open_prepared(job.row, job.settings(Read), job.screening)
conditions = spans_in_samples(prepared.recording, job.settings(Spans), job.row)
pairs = pair_units(prepared, lfps)
named = prepared.under_reference(named_lfps(prepared.recording, lfps))
for_coupling = prepared.under_reference(coupling_lfps(prepared.recording, lfps))
quality = usable_time(prepared, [*pairs.by_lfp, *named, *for_coupling], conditions)

locking = measure_locking(name, prepared, pairs, conditions, lfps, settings)
coupling = measure_coupling(name, prepared, for_coupling, pairs, conditions, settings)
job.save_bundle(
    quality=quality,
    **locking.tables,
    **coupling.tables,
    influence=influence_table(locking.influential + coupling.influential),
)
