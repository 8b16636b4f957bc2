"""One recording: set each channel's threshold, and find its bursts and those of its surrogates."""

from functools import partial

import numpy as np

from rhythmlab.io.read_settings import Read
from rhythmlab.job import current_job
from rhythmlab.preparation.positions import places_on_head
from rhythmlab.preparation.prepared import open_prepared
from rhythmlab.screening.influence import influence_table
from rhythmlab.studies.beta_events.lab.params import Chance, Detection, Stretches, Thresholds
from rhythmlab.studies.beta_events.lab.recording.counting import (
    count_bursts,
    rates_around,
    with_names,
    with_times,
)
from rhythmlab.studies.beta_events.lab.recording.cutting import cut_segments, trigger_times_s
from rhythmlab.studies.beta_events.lab.recording.excerpt import excerpt
from rhythmlab.studies.beta_events.lab.recording.gains import check_gains_alike
from rhythmlab.studies.beta_events.lab.recording.influence import influential_stretches
from rhythmlab.studies.beta_events.lab.recording.segments import noise_like
from rhythmlab.studies.beta_events.lab.recording.thresholds import (
    mixes_conditions,
    threshold_in_words,
)

job = current_job()
name = job.row["recording"]
stretches = job.settings(Stretches)
settings = job.settings(Thresholds)
levels = job.of_recordings("levels")
channels = levels[name]["about"]["channels"]
units = levels[name]["about"]["units"]

prepared = open_prepared(job.row, job.settings(Read), job.screening)
segments = cut_segments(prepared, job.row, stretches, job.settings(Detection), job.rng)
is_envelope = segments.detector.is_envelope
if settings.threshold_scope == "subject":
    check_gains_alike(name, levels)

noise = None
if surrogate_s := job.settings(Chance).surrogate_s:
    noise = noise_like(segments, levels[name], surrogate_s, partial(job.rng, "surrogates", name))
counted = count_bursts(segments, noise, name, levels, settings)

# Between subjects, a threshold must not depend on which other conditions each of them has.
unmixed = counted
if mixes_conditions(levels, settings):
    per_condition = settings.model_copy(update={"threshold_scope": "condition"})
    among = levels if settings.threshold_scope == "subject" else {name: levels[name]}
    unmixed = count_bursts(segments, noise, name, among, per_condition)

n_conditions = len(segments.conditions)
rates = counted.rates.join(unmixed.rates.add_prefix("own_")).assign(
    threshold_power=counted.thresholds.power.mean(axis=2).ravel(),
    threshold_basis_s=counted.thresholds.basis_s.ravel(),
    threshold=threshold_in_words(settings, is_envelope),
    unit=np.repeat(units, n_conditions),
    offered_s=segments.offered_s[counted.rates["condition"]],
    reason=np.repeat([prepared.why_lost(signal) for signal in prepared.brain], n_conditions),
)
onsets_s = trigger_times_s(prepared.recording, stretches)
around = rates_around(segments, counted.bursts, onsets_s, stretches)
influential = influential_stretches(
    name, channels, segments, counted.events, levels[name]["power_above_band"]
)

events = with_names(counted.events, channels, segments.conditions)
shown = counted.busiest_channel()
job.save_bundle(
    events=with_times(events, segments, stretches.conditions or ()),
    rates=with_names(rates, channels, segments.conditions),
    around=with_names(around, channels, segments.conditions),
    influence=influence_table(influential),
    places=places_on_head(prepared.recording, prepared.brain),
    excerpt=excerpt(segments, counted, shown),
    about={
        "shown": channels[shown],
        "unit": units[shown],
        "sfreq": segments.sfreq,
        "counts_maxima": not (is_envelope or settings.non_overlapping),
        "is_trials": bool(segments.trial_samples),
    },
)
