"""One recording: set each channel's threshold, and find its bursts and those of its surrogates."""

from functools import partial

import numpy as np

from rhythmlab.io.open import open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.screening.screened import Screened
from rhythmlab.studies.beta_events.lab.params import Chance, Detection, Stretches, Thresholds
from rhythmlab.studies.beta_events.lab.recording.bursts import (
    bursts_and_chance,
    rates_around,
    with_times,
)
from rhythmlab.studies.beta_events.lab.recording.excerpt import excerpt
from rhythmlab.studies.beta_events.lab.recording.header_check import open_material
from rhythmlab.studies.beta_events.lab.recording.levels import (
    check_alike,
    has_several_conditions,
    relative_to,
)
from rhythmlab.studies.beta_events.lab.recording.material import noise_like, trigger_times_s
from rhythmlab.studies.beta_events.recording.header_check import WANTED

job = current_job()
name, levels = job.row["recording"], job.of_recordings("levels")
stretches, detection, settings = (
    job.settings(Stretches),
    job.settings(Detection),
    job.settings(Thresholds),
)
screened = Screened(open_recording(job.row, job.settings(Read), WANTED), job.screening)
signals, material = open_material(screened, job.row, stretches, detection, job.rng)
is_envelope = detection.detector == "envelope"

if settings.threshold_scope == "subject":
    check_alike(name, levels)
surrogate_s, streams = job.settings(Chance).surrogate_s, partial(job.rng, "surrogates", name)
noise = (
    noise_like(material, levels[name]["freqs_hz"], levels[name]["density"], surrogate_s, streams)
    if surrogate_s
    else None
)
floors, bursts, events, rates = bursts_and_chance(material, noise, name, levels, settings)

# Between subjects, a threshold must not depend on which other conditions each of them has.
alone = rates
if (
    has_several_conditions(levels)
    and not settings.baseline
    and settings.threshold_scope != "condition"
):
    per_condition = settings.model_copy(update={"threshold_scope": "condition"})
    among = levels if settings.threshold_scope == "subject" else {name: levels[name]}
    *_, alone = bursts_and_chance(material, noise, name, among, per_condition)

rates = rates.join(alone.add_prefix("own_")).assign(
    threshold_power=floors.threshold.mean(axis=2).ravel(),
    threshold_basis_s=floors.basis_s.ravel(),
    threshold=relative_to(settings, is_envelope),
    unit=np.repeat(levels[name]["about"]["units"], len(material.conditions)),
    offered_s=material.offered_s[rates["condition"]],
    reason=np.repeat([screened.why_lost(own) for own in signals], len(material.conditions)),
)
around = rates_around(material, bursts, trigger_times_s(screened.recording, stretches), stretches)
shown = int(
    rates.groupby("channel")["n_events"]
    .sum()
    .add(rates.groupby("channel")["analysed_s"].any())
    .argmax()
)

names = {
    "channel": dict(enumerate(own.name for own in signals)),
    "condition": dict(enumerate(material.conditions)),
}
events, rates, around = (
    table.assign(
        **{key: table[key].map(by_number) for key, by_number in names.items() if key in table}
    )
    for table in (events, rates, around)
)
job.save_bundle(
    events=with_times(events, material, stretches.conditions or ()),
    rates=rates,
    around=around,
    places=places_on_head(screened.recording, signals),
    excerpt=excerpt(material, floors, bursts, shown),
    about={
        "shown": signals[shown].name,
        "unit": levels[name]["about"]["units"][shown],
        "sfreq": material.sfreq,
        "counts_maxima": not (is_envelope or settings.non_overlapping),
        "is_trials": bool(material.trial_samples),
    },
)
