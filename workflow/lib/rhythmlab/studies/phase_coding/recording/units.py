"""A recording's sorted units, or its electrodes with their units pooled."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.recording import Continuous, Trials, end_to_end
from rhythmlab.methods.firing_stability import DRIFTS, STOPS
from rhythmlab.methods.stretches import common_spans, union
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
    known = [
        *recording.channels,
        *([] if recording.electrodes is None else recording.electrodes.index),
    ]
    spelling = {name.casefold(): name for name in reversed(known)}
    spikes, times_s = recording.spikes, _times_s(recording)
    is_sorted = "unit" in spikes and not settings.pool_units
    keys = [spikes["electrode"].to_numpy(), *([spikes["unit"].to_numpy()] if is_sorted else [])]
    rows = defaultdict(list)
    for key, own in spikes.groupby(keys, sort=False).indices.items():
        name, unit = key if is_sorted else (key, "")
        if name.casefold() not in spelling and needs_places and not settings.pairs:
            raise InputError(
                f"{recording.path}: has spikes on '{name}', which is neither a channel nor in the "
                f"electrodes table. Name its LFP in params.pairs. {suggestion(name, known)}"
            )
        rows[spelling.setdefault(name.casefold(), name), unit].append(own)
    n_named, units = Counter(name for key in rows for name in {key[1] or key[0]}), []
    for (electrode, unit), own in sorted(rows.items(), key=lambda item: min(map(np.min, item[1]))):
        name = f"{electrode}:{unit}" if unit and n_named[unit] > 1 else unit or electrode
        followed = recording.observed.get(electrode, {})
        spans = [spans_s for other, spans_s in followed.items() if not unit or other == unit]
        train_s = np.sort(times_s[np.concatenate(own)])
        units.append(
            Unit(name, electrode, train_s[np.isfinite(train_s)], _all_followed(recording, spans))
        )
    return units


def _times_s(recording: Continuous | Trials) -> Array:
    """NaN for a spike that has no sample."""
    assert recording.spikes is not None
    times_s = recording.spikes["time"].to_numpy(float)
    if isinstance(recording, Continuous):
        if outside := int((~(is_in := (times_s >= 0) & (times_s <= recording.duration_s))).sum()):
            warn(f"{recording.path}: {outside} spikes lie outside the recording, and were ignored.")
        return np.where(is_in, times_s, np.nan)
    if recording.tmin is None:
        raise InputError(
            f"{recording.path}: give the time of its trials' first sample as read.tmin."
        )
    length_s, within_s = recording.data.shape[2] / recording.sfreq, times_s - recording.tmin
    if np.median(np.abs(times_s)) > 10 * max(abs(recording.tmin), length_s + recording.tmin):
        raise InputError(
            f"{recording.path}: its spikes lie far outside its trials. They must be in seconds "
            "from the stimulus, or in read.spike_unit."
        )
    is_in = (within_s >= 0) & (within_s < length_s)
    if is_in.mean() < 0.5:
        warn(
            f"{recording.path}: {(~is_in).sum()} of {len(is_in)} spikes lie outside their trials. "
            "Check read.tmin."
        )
    return np.where(is_in, within_s + length_s * recording.spikes["trial"].to_numpy(), np.nan)


def _all_followed(recording: Continuous | Trials, spans_s: Sequence[Array]) -> Array:
    slack_s = np.array([-1, 1]) / recording.sfreq
    whole_s = np.array([[0, end_to_end(recording).duration_s]]) + slack_s
    return reduce(common_spans, (union(own + slack_s) for own in spans_s), whole_s)


def warn_of_unsteady(path: Path, names: Iterable[str], stability: Iterable[str]) -> None:
    judged = dict.fromkeys(zip(names, stability, strict=True))
    if unsteady := [f"{name} ({how})" for name, how in judged if how in (DRIFTS, STOPS)]:
        warn(
            f"{path}: the firing is not steady in {listing(unsteady, 6)}. They are kept, and "
            "flagged under `stability`. Check their sorting."
        )
