"""One recording's distribution of power, on each channel and in each condition.

A threshold is then taken over all of a subject's recordings. Noise with the same spectra goes
through the same steps, to give the rates that chance would.
"""

from functools import partial

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.studies.beta_events.lab.params import Chance, Detection, Stretches
from rhythmlab.studies.beta_events.lab.recording.cutting import cut_segments
from rhythmlab.studies.beta_events.lab.recording.levels import measure_levels, power_quantiles
from rhythmlab.studies.beta_events.lab.recording.segments import noise_like

job = current_job()
detection = job.settings(Detection)
prepared = open_prepared(job.row, job.settings(Read), job.screening)
segments = cut_segments(prepared, job.row, job.settings(Stretches), detection, job.rng)

levels = dict(measure_levels(segments, detection.band))
if surrogate_s := job.settings(Chance).surrogate_s:
    streams = partial(job.rng, "surrogates", job.row["recording"])
    levels["noise_quantiles"] = power_quantiles(noise_like(segments, levels, surrogate_s, streams))

about = {
    "channels": [signal.name for signal in prepared.brain],
    "units": [prepared.unit_of(signal) for signal in prepared.brain],
    "conditions": segments.conditions,
    "sheet_condition": job.row.get("condition", ""),
}
job.save_bundle(**levels, about=about)
