"""One recording: in each condition, every unit's locking and every LFP's comodulogram."""

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.spans import spans_in_samples
from rhythmlab.screening.screened import Screened
from rhythmlab.settings import Spans
from rhythmlab.studies.phase_coding.lab.params import Lfps, Measuring
from rhythmlab.studies.phase_coding.lab.recording.coupling import measure_coupling
from rhythmlab.studies.phase_coding.lab.recording.lfps import coupling_lfps, named_lfps
from rhythmlab.studies.phase_coding.lab.recording.locking import measure_locking
from rhythmlab.studies.phase_coding.lab.recording.pairs import pair_units
from rhythmlab.studies.phase_coding.lab.recording.quality import usable_time

job = current_job()
lfps, settings = job.settings(Lfps), job.settings(Measuring)
screened = Screened(open_recording(job.row, job.settings(Read)), job.screening)
conditions = spans_in_samples(screened.recording, job.settings(Spans), job.row)
pairs = pair_units(screened, lfps)
used = [
    *pairs.by_lfp,
    *named_lfps(screened.recording, lfps),
    *coupling_lfps(screened.recording, lfps),
]
job.save_bundle(
    quality=usable_time(screened, used, conditions),
    **measure_locking(screened, pairs, conditions, lfps, settings),
    **measure_coupling(screened, pairs, conditions, lfps, settings),
)
