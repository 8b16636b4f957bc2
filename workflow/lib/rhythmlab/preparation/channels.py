"""Which of a file's channels record what, and the signals that a list of names asks for."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.names import (
    OLD_NAMES,
    channel_key,
    is_scalp_cap,
    is_scalp_name,
    match_electrodes,
    split_label,
)

_NOT_BRAIN = re.compile(
    r"emg|eog|e[ck]g|glove|trig|status|^sti\b|^dc\d|\b[am][12]-[am][12]$", re.IGNORECASE
)
_EYE = re.compile(r"eog|^(loc|roc|veo|heo)[lru]?\b", re.IGNORECASE)
_AUXILIARY = re.compile(
    r"(eeg[\s_:-]*)?(exg|erg|gsr|aux|misc|resp|plet|pulse|spo2|sao2|temp(?![a-z])|photic|chin|leg"
    r"|snore|flow|airflow|thor|abd|acc(el|[\s_]?[xyz]))",
    re.IGNORECASE,
)
_BRAIN_KINDS = ("ecog", "seeg", "dbs", "eeg", "mag", "grad")


@dataclass(frozen=True)
class Derived:
    """A signal to analyse: one channel, or one channel less another."""

    name: str
    """For the tables."""
    parts: tuple[str, ...]
    """The file's channel, and then any that is subtracted from it."""

    @property
    def label(self) -> str:
        """The name by which its samples and its faults are asked for."""
        return " − ".join(self.parts)

    @property
    def involved(self) -> list[str]:
        """The labels whose faults count against it."""
        return list(dict.fromkeys([self.label, *self.parts]))

    def reversed(self) -> "Derived":
        """The second channel less the first."""
        return Derived("-".join(self.parts[::-1]), self.parts[::-1])


def as_signals(channels: Iterable[str]) -> list[Derived]:
    """Each channel by itself, under the name that the file gives it."""
    return [Derived(name, (name,)) for name in channels]


def differences(signals: Iterable[Derived]) -> dict[str, dict[str, float]]:
    """By label, the weights of the two channels in each signal that has two."""
    return {
        signal.label: {signal.parts[0]: 1.0, signal.parts[1]: -1.0}
        for signal in signals
        if len(signal.parts) == 2
    }


def channels_of_kind(recording: Signals, kinds: Collection[str]) -> list[str]:
    """The channels of these kinds, unless their names say that they do not record the brain."""
    return [
        name
        for name, kind in zip(recording.channels, recording.kinds, strict=True)
        if kind in kinds and not _NOT_BRAIN.search(name)
    ]


def brain_channels(recording: Signals) -> list[str]:
    """In a file that states no types, any channel may be the brain's."""
    return channels_of_kind(recording, _BRAIN_KINDS) or channels_of_kind(recording, ["misc"])


def muscle_channels(recording: Signals) -> list[str]:
    """Those that are typed or named as EMG."""
    described = zip(recording.channels, recording.kinds, strict=True)
    return [name for name, kind in described if kind == "emg" or "emg" in name.casefold()]


def eye_channels(recording: Signals) -> list[str]:
    """Those that are typed or named as EOG."""
    described = zip(recording.channels, recording.kinds, strict=True)
    return [name for name, kind in described if kind == "eog" or _EYE.search(name)]


def named_with(recording: Signals, word: str) -> list[str]:
    """The channels that have this lower-case word in their names, in any case."""
    return [name for name in recording.channels if word in name.casefold()]


def pick_brain(
    recording: Signals, listed: str | Sequence[str], setting: str, taken: Collection[str] = ()
) -> list[Derived]:
    """The signals that `setting` lists. `all` is every channel of the brain but those `taken`."""
    if listed != "all":
        return pick_signals(recording, listed, setting)
    names = [name for name in brain_channels(recording) if name not in taken]
    if strangers := off_the_scalp(names):
        warn(
            f"{recording.path}: `all` also takes {listing(strangers, 6)}, which are not named "
            "like its scalp electrodes. If they are not of the brain, list the others in "
            f"{setting}."
        )
    return pick_signals(recording, names, setting)


def off_the_scalp(channels: Sequence[str]) -> list[str]:
    """Among channels that are mostly named as scalp electrodes, the others.

    EDF has no types, so a muscle among scalp electrodes would pass for one of them.
    """
    strangers = [name for name in channels if not is_scalp_name(name)]
    return strangers if len(strangers) <= len(channels) / 3 else []


def is_auxiliary(label: str) -> bool:
    """Whether it is named as the further leads of EEG systems are."""
    return bool(_AUXILIARY.match(label))


def further_leads(channels: Sequence[str]) -> list[str]:
    """Those that their names set apart from the electrodes. EDF lists them all as EEG."""
    leads = [name for name in channels if is_auxiliary(name) or _NOT_BRAIN.search(name)]
    electrodes = [name for name in channels if name not in leads]
    if is_scalp_cap(electrodes):
        strangers = off_the_scalp(electrodes)
        leads += [name for name in strangers if channel_key(name)[0] not in ("ref", "vref")]
    return leads


def pick_signals(recording: Signals, names: Sequence[str], setting: str) -> list[Derived]:
    """A name is a channel, or two with a dash between them."""
    if not names:
        raise InputError(
            f"{recording.path}: has no channel that suits `all` (it has: "
            f"{listing(recording.channels)}). List them in {setting}."
        )
    picked: dict[frozenset[str], Derived] = {}
    for name in names:
        parts = _parts(recording, name, setting)
        if len(set(parts)) < len(parts) or frozenset(parts) in picked:
            raise InputError(
                f"{recording.path}: {setting} has '{name}', which repeats a signal. Take it out."
            )
        recording.check_same_unit(parts)
        picked[frozenset(parts)] = Derived(name, parts)
    return list(picked.values())


def pick_channel(recording: Signals, name: str, setting: str) -> str:
    """The file's label for the channel that `setting` calls `name`."""
    label = find_channel(recording, name)
    return label or recording.channels[recording.channel_index(name, setting)]


def find_channel(recording: Signals, name: str) -> str:
    """By its label in any case, or as an electrode, as `C3` is `EEG C3-REF`. Empty if unknown."""
    if name in recording.channels:
        return name
    alike = [label for label in recording.channels if split_label(label) == split_label(name)]
    if alike:
        return alike[0] if len(alike) == 1 else ""
    match = match_electrodes(recording, [name], {}).get(name)
    return recording.channels[match.index] if match else ""


def marked_in_sheet(recording: Signals, row: Row, aliases: Mapping[str, str]) -> frozenset[str]:
    """The channels in the row's `bad_channels`: by label, as electrodes, or by these `aliases`."""
    index_of = {split_label(label)[0]: index for index, label in enumerate(recording.channels)}
    index_of |= {old: index_of[new] for old, new in OLD_NAMES.items() if new in index_of}
    index_of |= {alias: recording.channels.index(label) for alias, label in aliases.items()}
    listed = recording.listed_channels(row.get("bad_channels", ""), index_of)
    return frozenset(recording.channels[index] for index in listed)


def with_one_spelling(names: pd.Series) -> pd.Series:
    """Two files may write one channel as `EEG C3` and `C3.`. The first spelling stands."""
    first: dict[tuple[str, str], str] = {}
    return names.map({name: first.setdefault(channel_key(name), name) for name in names.unique()})


def _parts(recording: Signals, name: str, setting: str) -> tuple[str, ...]:
    if not find_channel(recording, name):
        for dash in re.finditer("[-−–]", name):
            first = find_channel(recording, name[: dash.start()])
            second = find_channel(recording, name[dash.end() :])
            if first and second:
                return first, second
    return (pick_channel(recording, name, setting),)
