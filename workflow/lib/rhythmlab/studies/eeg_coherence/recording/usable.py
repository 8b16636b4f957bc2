"""Which electrodes and which epochs of a recording can be used."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.names import (
    Match,
    electrode_key,
    match_electrodes,
)
from rhythmlab.screening.findings import FLAT, NAN, SET_ASIDE, counted_as
from rhythmlab.screening.rules import Role, ScreeningRules, marked_in_sheet
from rhythmlab.screening.screened import Screened, spoils_too_many
from rhythmlab.studies.eeg_coherence.params import Channels, Cleaning, Interval, Spectrum
from rhythmlab.studies.eeg_coherence.recording.epoch_grid import lay_epochs

_EOG_NAME = re.compile(r"eog|^(loc|roc|veo|heo)[lru]?\b", re.IGNORECASE)
FEWEST_INDEPENDENT = 4
UNLABELLED = "unlabelled"
_WORDS = dict.fromkeys((FLAT, NAN), "flat or NaN")


@dataclass(frozen=True)
class Selection:
    channels: dict[str, str]
    """Each usable electrode's channel; empty for the reference electrode, which is 0 V."""
    eog: list[str]
    references: dict[str, str]
    faults: dict[str, str]
    """Why each of the other electrodes is not there."""
    interval_s: tuple[float, float]
    epoch_starts_s: Array
    """From the start of the interval."""
    stretches: Array
    """A number for each epoch. Only those of one number may be filtered together."""
    dropped: dict[str, Array]
    """By electrode and epoch, why it is left out; empty if it is kept."""

    def why_dropped(self, electrodes: Iterable[str]) -> Array:
        """For each epoch, the first reason of any of these."""
        reasons = np.array([self.dropped[name] for name in electrodes])
        return np.asarray(reasons[(reasons != "").argmax(axis=0), np.arange(reasons.shape[1])])


def watch_electrodes(
    recording: Continuous | Trials,
    electrodes: list[str],
    row: Row,
    settings: tuple[Channels, Interval, Spectrum],
) -> ScreeningRules:
    channels, interval, spectrum = settings
    _, matches, eog = _channels_of(recording, electrodes, channels)
    picks = {electrode: match.index for electrode, match in matches.items()}
    roles: dict[str, Role] = {recording.channels[index]: "brain" for index in picks.values()}
    return ScreeningRules(
        roles | dict.fromkeys(eog, "eye"),
        spectrum.passband_hz(),
        listed_bad=marked_bad(recording, row, picks),
        interval_s=lay_epochs(recording, interval, spectrum, row).interval_s,
    )


def select(
    screened: Screened[Any],
    electrodes: list[str],
    row: Row,
    settings: tuple[Channels, Interval, Cleaning, Spectrum],
) -> Selection:
    channels, interval, cleaning, spectrum = settings
    recording = screened.signals
    zero, matches, eog = _channels_of(recording, electrodes, channels)
    grid = lay_epochs(screened.recording, interval, spectrum, row)
    (start_s, stop_s), starts_s, is_labelled = grid.interval_s, grid.starts_s, grid.is_labelled
    if zero and (found := match_electrodes(recording, zero, {})):
        _check_reference(recording, zero[0], found[zero[0]].index, (start_s, stop_s))

    first, last = (
        to_sample(recording, start_s, edge_s) for edge_s in (starts_s, starts_s + spectrum.epoch_s)
    )

    def dropped(*labels: str) -> Array:
        return np.where(is_labelled, screened.reasons(first, last, labels), UNLABELLED)

    labels = {name: recording.channels[match.index] for name, match in matches.items()}
    kinds = np.array([counted_as(dropped(label)) for label in (*labels.values(), *eog)])
    is_open = is_labelled & (counted_as(dropped()) != "n_bad_span")
    too_dead = spoils_too_many(kinds[:, is_open] == "n_flat_or_nan", cleaning.max_dead_share)
    why = {
        label: "flat or NaN"
        for label, bad in zip((*labels.values(), *eog), too_dead, strict=True)
        if bad
    }
    why |= {label: _WORDS.get(reason, reason) for label, reason in screened.faults.items()}
    for label in filter(why.__contains__, eog):
        warn(f"{recording.path}: the EOG channel {label} is {why[label]}, and is not used.")
    faults = {e: "is not in the file" for e in electrodes if e not in labels and e not in zero}
    faults |= {name: f"is {why[label]}" for name, label in labels.items() if label in why}
    usable = {name: label for name, label in labels.items() if name not in faults}
    if not usable:
        causes = tally(why[label] for label in labels.values())
        raise InputError(f"{recording.path}: no electrode can be used ({causes}). {SET_ASIDE}")
    _check_enough(recording, starts_s, dropped(), spectrum)

    usable, eog = dict.fromkeys(zero, "") | usable, [label for label in eog if label not in why]
    references = {electrode: match.reference for electrode, match in matches.items()}
    by_electrode = {name: dropped(label, *eog) for name, label in usable.items()}
    return Selection(
        usable, eog, references, faults, (start_s, stop_s), starts_s, grid.stretches, by_electrode
    )


def to_sample(recording: Continuous, start_s: float, since_s: Array) -> Array:
    samples = round(start_s * recording.sfreq) + np.rint(since_s * recording.sfreq).astype(int)
    return np.asarray(np.minimum(samples, recording.n_samples))


def _channels_of(
    recording: Signals, electrodes: list[str], channels: Channels
) -> tuple[list[str], dict[str, Match], list[str]]:
    """The electrode that is the reference, if any; the others' channels; and the EOG's labels."""
    reference = electrode_key(channels.reference_electrode or "")
    zero = [name for name in electrodes if electrode_key(name) == reference]
    matches = find_electrodes(recording, [e for e in electrodes if e not in zero], channels)
    taken = {match.index for match in matches.values()}
    eog = [recording.channels[i] for i in eog_channels(recording, channels.eog) if i not in taken]
    return zero, matches, list(dict.fromkeys(eog))


def find_electrodes(
    recording: Signals, electrodes: list[str], channels: Channels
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


def eog_channels(recording: Signals, stated: tuple[str, ...] | None) -> list[int]:
    if stated is not None:
        return [recording.channel_index(label, "params.eog") for label in stated]
    described = enumerate(zip(recording.channels, recording.kinds, strict=True))
    return [i for i, (label, kind) in described if kind == "eog" or _EOG_NAME.search(label)]


def marked_bad(recording: Signals, row: Row, picks: dict[str, int]) -> frozenset[str]:
    """Channels that the file or the sheet's `bad_channels` cell marks."""
    return recording.bad_channels | marked_in_sheet(recording, row, picks)


def _check_reference(
    recording: Continuous, name: str, index: int, span_s: tuple[float, float]
) -> None:
    trace = recording.read([index], *to_sample(recording, 0, np.array(span_s)))[0]
    if len(np.unique(trace[np.isfinite(trace)])) > 2:
        raise InputError(
            f"{recording.path}: {name} holds a signal, so it is not this file's reference. Remove "
            "params.reference_electrode."
        )


def _check_enough(
    recording: Continuous, starts_s: Array, dropped: Array, settings: Spectrum
) -> None:
    kept_s = starts_s[dropped == ""]
    if independent_epochs(kept_s, settings.epoch_s) < FEWEST_INDEPENDENT:
        raise InputError(
            f"{recording.path}: only {len(kept_s)} of {len(dropped)} epochs are usable "
            f"(left out: {tally(dropped)}), and coherence from so few is near 1 whatever the "
            f"signals. It needs {FEWEST_INDEPENDENT * settings.epoch_s:g} s. {SET_ASIDE}"
        )
