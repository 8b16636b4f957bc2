"""Which electrodes and which epochs of a recording can be used."""

import re
from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.electrode_names import (
    OLD_NAMES,
    Match,
    electrode_key,
    match_electrodes,
    split_label,
)
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.sheet import Row
from rhythmlab.methods.stretches import any_within, dead_samples
from rhythmlab.studies.eeg_coherence.params import Channels, Cleaning, Interval, Spectrum

_EOG_NAME = re.compile(r"eog|^(loc|roc|veo|heo)[lru]?\b", re.IGNORECASE)
_FEWEST_INDEPENDENT = 4


@dataclass
class Selection:
    """Rows of `data` are `electrodes`, then `eog`."""

    data: Array
    start_s: float
    electrodes: list[str]
    eog: list[str]
    references: dict[str, str]
    faults: dict[str, str]
    """Why each of the other electrodes is not there."""
    epoch_starts_s: Array
    """From the start of `data`."""
    dropped: Array
    """For each epoch, why it is left out; empty if it is kept."""


def select(
    recording: Continuous,
    electrodes: list[str],
    row: Row,
    settings: tuple[Channels, Interval, Cleaning, Spectrum],
) -> Selection:
    channels, interval, cleaning, spectrum = settings
    zero = [
        e
        for e in electrodes
        if electrode_key(e) == electrode_key(channels.reference_electrode or "")
    ]
    matches = find_electrodes(recording, [e for e in electrodes if e not in zero], channels)
    picks = {electrode: match.index for electrode, match in matches.items()}
    eog = {recording.channels[index]: index for index in eog_channels(recording, channels.eog)}
    eog = {label: index for label, index in eog.items() if index not in picks.values()}
    faults = {e: "is not in the file" for e in electrodes if e not in picks and e not in zero}
    marked = marked_bad(recording, row, picks)
    faults |= {name: "is marked bad" for name, index in (picks | eog).items() if index in marked}

    start_s, stop_s, spans = find_interval(recording, interval, row)
    start, stop = round(start_s * recording.sfreq), round(stop_s * recording.sfreq)
    read = {name: index for name, index in (picks | eog).items() if name not in faults}
    if not set(read) & set(picks):
        raise InputError(f"{recording.path}: every electrode is marked bad. Take it off the sheet.")
    data = recording.read(list(read.values()), start, stop)
    if zero and (found := match_electrodes(recording, zero, {})):
        _check_reference(recording, zero[0], found[zero[0]].index, start, stop)

    n_epochs = int((stop_s - start_s - spectrum.epoch_s + 1e-6) // spectrum.step_s) + 1
    starts_s = spectrum.step_s * np.arange(max(n_epochs, 0))
    bounds_s = (start_s + starts_s, start_s + starts_s + spectrum.epoch_s)
    bounds = [np.rint((edge_s - start_s) * recording.sfreq).astype(int) for edge_s in bounds_s]
    shortest_flat = max(3, round(cleaning.flat_s * recording.sfreq))
    dead = np.array([any_within(dead_samples(trace, shortest_flat), *bounds) for trace in data])
    reasons = {
        "unlabelled": ~(
            (bounds_s[0][:, None] >= spans[:, 0]) & (bounds_s[1][:, None] <= spans[:, 1])
        ).any(axis=1),
        "bad_span": recording.in_bad_span(*bounds_s),
    }
    is_bad = _too_often_dead(dead[:, ~reasons["unlabelled"] & ~reasons["bad_span"]], cleaning)
    faults |= {name: "is flat or NaN" for name, bad in zip(read, is_bad, strict=True) if bad}
    reasons["flat_or_nan"] = dead[~is_bad].any(axis=0)
    dropped = np.select(list(reasons.values()), list(reasons), "")

    for label in eog:
        if label in faults:
            warn(f"{recording.path}: the EOG channel {label} {faults.pop(label)}, and is not used.")
    good = [name for name, bad in zip(read, is_bad, strict=True) if not bad]
    if not set(good) & set(picks):
        raise InputError(
            f"{recording.path}: every electrode is flat or NaN. Take it off the sheet."
        )
    _check_enough(recording, starts_s, dropped, spectrum)
    return Selection(
        data=np.concatenate([np.zeros((len(zero), data.shape[1])), data[~is_bad]]),
        start_s=start_s,
        electrodes=zero + [name for name in good if name in picks],
        eog=[name for name in good if name not in picks],
        references={electrode: match.reference for electrode, match in matches.items()},
        faults=faults,
        epoch_starts_s=starts_s,
        dropped=dropped,
    )


def find_electrodes(
    recording: Continuous, electrodes: list[str], channels: Channels
) -> dict[str, Match]:
    matches = match_electrodes(recording, electrodes, channels.electrode_labels)
    if not matches:
        raise InputError(
            f"{recording.path}: has none of the electrodes {listing(electrodes, 4)} (it has: "
            f"{listing(recording.channels, 6)}). It must hold referential channels, not bipolar "
            "ones; name them in params.electrode_labels."
        )
    recording.check_same_unit(match.index for match in matches.values())
    return matches


def independent_epochs(starts_s: Array, epoch_s: float) -> int:
    """How many epochs the covered time would hold without overlap."""
    covered_s = np.minimum(np.diff(starts_s, append=np.inf), epoch_s).sum()
    return int(covered_s / epoch_s + 0.5)


def eog_channels(recording: Continuous, stated: tuple[str, ...] | None) -> list[int]:
    if stated is not None:
        return [recording.channel_index(label, "params.eog") for label in stated]
    described = enumerate(zip(recording.channels, recording.kinds, strict=True))
    return [i for i, (label, kind) in described if kind == "eog" or _EOG_NAME.search(label)]


def marked_bad(recording: Continuous, row: Row, picks: dict[str, int]) -> set[int]:
    """Channels that the file or the sheet's `bad_channels` cell marks."""
    marked = {i for i, label in enumerate(recording.channels) if label in recording.bad_channels}
    aliases = {split_label(label)[0]: index for index, label in enumerate(recording.channels)}
    aliases |= {old: aliases[new] for old, new in OLD_NAMES.items() if new in aliases}
    return marked | recording.listed_channels(row.get("bad_channels", ""), aliases | picks)


def find_interval(
    recording: Continuous, settings: Interval, row: Row
) -> tuple[float, float, Array]:
    """Its start and stop, and the spans (start, stop) that epochs must lie in."""
    spans = np.array([[0, recording.duration_s]])
    if label := row.get("trial_type") or settings.trial_type:
        events = recording.events[recording.events["duration"] > 0]
        chosen = events[events["trial_type"].str.casefold() == label.casefold()]
        if chosen.empty:
            raise InputError(
                f"{recording.path}: has no span of trial_type '{label}' with a duration. "
                + suggestion(label, events["trial_type"])
            )
        spans = np.column_stack([chosen["onset"], chosen["onset"] + chosen["duration"]])
    start_s = max(spans.min(), 0) + settings.start_s
    end_s = min(spans.max(), recording.duration_s)
    if start_s >= end_s:
        raise InputError(f"{recording.path}: ends at {end_s:g} s, before params.start_s. Lower it.")
    stop_s = min(end_s, start_s + (settings.duration_s or np.inf))
    if end_s - stop_s > 1:
        warn(
            f"{recording.path}: its last {end_s - stop_s:.0f} s are not used. Set "
            "params.duration_s to null to use them."
        )
    return float(start_s), float(stop_s), spans + np.array([-1e-6, 1e-6])


def _too_often_dead(dead: Array, settings: Cleaning) -> Array:
    """From channels × epochs. Padding stills most channels at once, and is no one's fault."""
    if dead.shape[1] == 0:
        return np.zeros(len(dead), dtype=bool)
    always = np.asarray(dead.all(axis=1))
    own_fault = dead[:, 2 * dead[~always].sum(axis=0) <= (~always).sum()]
    return np.asarray(
        always | (own_fault.sum(axis=1) > settings.max_dead_share * own_fault.shape[1])
    )


def _check_reference(recording: Continuous, name: str, index: int, start: int, stop: int) -> None:
    trace = recording.read([index], start, stop)[0]
    if len(np.unique(trace[np.isfinite(trace)])) > 2:
        raise InputError(
            f"{recording.path}: {name} holds a signal, so it is not this file's reference. Remove "
            "params.reference_electrode."
        )


def _check_enough(
    recording: Continuous, starts_s: Array, dropped: Array, settings: Spectrum
) -> None:
    kept_s = starts_s[dropped == ""]
    if independent_epochs(kept_s, settings.epoch_s) < _FEWEST_INDEPENDENT:
        raise InputError(
            f"{recording.path}: only {len(kept_s)} of {len(dropped)} epochs are usable, and "
            "coherence from so few is near 1 whatever the signals. It needs "
            f"{_FEWEST_INDEPENDENT * settings.epoch_s:g} s free of BAD, flat and NaN stretches."
        )
