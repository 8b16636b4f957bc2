"""A recording's sorted units, or its electrodes with their units pooled."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials, end_to_end, trial_samples
from rhythmlab.methods.firing_stability import DRIFTS, STOPS
from rhythmlab.methods.stretches import common_spans, union
from rhythmlab.preparation.trials import first_sample_s
from rhythmlab.studies.phase_coding.params import Partners


@dataclass(frozen=True)
class Unit:
    name: str
    electrode: str
    times_s: Array
    """In order, from the first sample. Stored trials lie end to end."""
    observed_s: Array
    """The spans in which it was followed."""


def list_units(
    recording: Continuous | Trials, settings: Partners, *, needs_places: bool = True
) -> list[Unit]:
    """In the order in which the file first names them.

    If it `needs_places`, and there are no `pairs`, each must be on a known electrode.
    """
    if recording.spikes is None:
        return []
    times_s = _times_s(recording)
    must_be_known = needs_places and not settings.pairs
    rows_of = _spikes_by_unit(recording, settings.pool_units, must_be_known)
    uses = Counter(label or electrode for electrode, label in rows_of)
    units = []
    for (electrode, label), rows in sorted(rows_of.items(), key=lambda item: item[1].min()):
        name = f"{electrode}:{label}" if label and uses[label] > 1 else label or electrode
        followed = recording.observed.get(electrode, {})
        spans_s = [spans for other, spans in followed.items() if not label or other == label]
        train_s = np.sort(times_s[rows])
        units.append(
            Unit(name, electrode, train_s[np.isfinite(train_s)], _all_followed(recording, spans_s))
        )
    return units


def _spikes_by_unit(
    recording: Continuous | Trials, is_pooled: bool, must_be_known: bool
) -> dict[tuple[str, str], Array]:
    """The rows of the spikes, by their electrode and their unit's label, which may be empty."""
    spikes = recording.spikes
    assert spikes is not None
    known = list(recording.channels)
    if recording.electrodes is not None:
        known += list(recording.electrodes.index)
    spelling = {name.casefold(): name for name in reversed(known)}
    if is_pooled or "unit" not in spikes:
        spikes = spikes.assign(unit="")
    parts = defaultdict(list)
    for (name, label), rows in spikes.groupby(["electrode", "unit"], sort=False).indices.items():
        if must_be_known and name.casefold() not in spelling:
            raise InputError(
                f"{recording.path}: has spikes on '{name}', which is neither a channel nor in the "
                f"electrodes table. Name its LFP in params.pairs. {suggestion(name, known)}"
            )
        parts[spelling.setdefault(name.casefold(), name), label].append(rows)
    return {key: np.concatenate(rows) for key, rows in parts.items()}


def _times_s(recording: Continuous | Trials) -> Array:
    """NaN for a spike that has no sample."""
    assert recording.spikes is not None
    times_s = recording.spikes["time"].to_numpy(float)
    if isinstance(recording, Continuous):
        is_inside = (times_s >= 0) & (times_s <= recording.duration_s)
        if n_outside := int((~is_inside).sum()):
            warn(
                f"{recording.path}: {n_outside} spikes lie outside the recording, and were ignored."
            )
        return np.where(is_inside, times_s, np.nan)

    first_s = first_sample_s(recording)
    length_s = trial_samples(recording) / recording.sfreq
    if np.median(np.abs(times_s)) > 10 * max(abs(first_s), length_s + first_s):
        raise InputError(
            f"{recording.path}: its spikes lie far outside its trials. They must be in seconds "
            "from the stimulus, or in read.spike_unit."
        )
    within_s = times_s - first_s
    is_inside = (within_s >= 0) & (within_s < length_s)
    if is_inside.mean() < 0.5:
        warn(
            f"{recording.path}: {(~is_inside).sum()} of {len(is_inside)} spikes lie outside their "
            "trials. Check read.tmin."
        )
    return np.where(is_inside, within_s + length_s * recording.spikes["trial"].to_numpy(), np.nan)


def _all_followed(recording: Continuous | Trials, spans_s: Sequence[Array]) -> Array:
    slack_s = np.array([-1, 1]) / recording.sfreq
    whole_s = np.array([[0, end_to_end(recording).duration_s]]) + slack_s
    return reduce(common_spans, (union(spans + slack_s) for spans in spans_s), whole_s)


def warn_of_unsteady(path: Path, names: Iterable[str], stability: Iterable[str]) -> None:
    judged = dict.fromkeys(zip(names, stability, strict=True))
    if unsteady := [f"{name} ({how})" for name, how in judged if how in (DRIFTS, STOPS)]:
        warn(
            f"{path}: the firing is not steady in {listing(unsteady, 6)}. They are kept, and "
            "flagged under `stability`. Check their sorting."
        )
