"""One recording's distribution of power, on each channel and in each condition.

A threshold is then taken over all of a subject's recordings. Noise with the same spectra goes
through the same steps, to give the rates that chance would.
"""

from functools import partial

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.lab.params import Chance, Detection, Stretches
from rhythmlab.studies.beta_events.lab.recording.header_check import open_material
from rhythmlab.studies.beta_events.lab.recording.levels import measure_levels
from rhythmlab.studies.beta_events.lab.recording.material import noise_like
from rhythmlab.studies.beta_events.recording.header_check import WANTED

job = current_job()
screened = Screened(open_recording(job.row, job.settings(Read), WANTED), job.screening)
signals, material = open_material(
    screened, job.row, job.settings(Stretches), job.settings(Detection), job.rng
)
levels = dict(measure_levels(material))
if surrogate_s := job.settings(Chance).surrogate_s:
    streams = partial(job.rng, "surrogates", job.row["recording"])
    noise = noise_like(material, levels["freqs_hz"], levels["density"], surrogate_s, streams)
    levels["noise_quantiles"] = measure_levels(noise)["quantiles"]

unit_of = dict(zip(screened.signals.channels, screened.signals.units, strict=True))
about = {
    "channels": [own.name for own in signals],
    "units": [unit_of[own.label] for own in signals],
    "conditions": material.conditions,
    "sheet_condition": job.row.get("condition", ""),
}
job.save_bundle(**levels, seconds=material.seconds(), about=about)
