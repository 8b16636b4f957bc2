"""The signals that a list of names asks for: channels as recorded, or one less another."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.names import match_electrodes, split_label

_NOT_BRAIN = re.compile(
    r"emg|eog|e[ck]g|glove|trig|status|^sti\b|^dc\d|\b[am][12]-[am][12]$", re.IGNORECASE
)
_ON_SCALP = re.compile(
    r"(n|fp|af[pf]?|f|f[fc]?[ct]|fcc|ftt|[ct]|[ct]{1,2}pp?|p{1,2}o{1,2}|p|oi?|i|a|m|cb)(z|\d{1,2}h?)"
)
_BRAIN_KINDS = ("ecog", "seeg", "dbs", "eeg", "mag", "grad")


@dataclass(frozen=True)
class Derived:
    name: str
    """For the tables."""
    parts: tuple[str, ...]
    """The file's channel, and then any that is subtracted from it."""

    @property
    def label(self) -> str:
        """As the screening knows it."""
        return " − ".join(self.parts)

    @property
    def involved(self) -> list[str]:
        """All whose faults are its own."""
        return list(dict.fromkeys([self.label, *self.parts]))


def brain_candidates(recording: Signals, kinds: Iterable[str] = _BRAIN_KINDS) -> list[int]:
    """The channels of these kinds whose names do not say that they are something else."""
    described, wanted = enumerate(zip(recording.channels, recording.kinds, strict=True)), set(kinds)
    return [
        index for index, (name, kind) in described if kind in wanted and not _NOT_BRAIN.search(name)
    ]


def pick_brain(
    recording: Signals, listed: str | Sequence[str], setting: str, taken: Collection[str] = ()
) -> list[Derived]:
    """`all` is every channel of the brain but those `taken`."""
    picks = brain_candidates(recording) or brain_candidates(recording, ["misc"])
    every = [name for index in picks if (name := recording.channels[index]) not in taken]
    if listed == "all":
        _warn_of_strangers(recording, every, setting)
    return pick_signals(recording, every if listed == "all" else listed, setting)


def _warn_of_strangers(recording: Signals, names: Sequence[str], setting: str) -> None:
    """EDF has no types, so a muscle among scalp electrodes would pass for one of them."""
    strangers = [name for name in names if not _ON_SCALP.fullmatch(split_label(name)[0])]
    if strangers and len(strangers) <= len(names) / 3:
        warn(
            f"{recording.path}: `all` also takes {listing(strangers, 6)}, which are not named "
            "like its scalp electrodes. If they are not of the brain, list the others in "
            f"{setting}."
        )


def pick_signals(recording: Signals, names: Sequence[str], setting: str) -> list[Derived]:
    if not names:
        raise InputError(
            f"{recording.path}: has no channel that suits `all` (it has: "
            f"{listing(recording.channels)}). List them in {setting}."
        )
    picked: dict[frozenset[str], Derived] = {}
    for name in names:
        own = Derived(name, _parts(recording, name, setting))
        if len(set(own.parts)) < len(own.parts) or frozenset(own.parts) in picked:
            raise InputError(
                f"{recording.path}: {setting} has '{name}', which repeats a signal. Take it out."
            )
        recording.check_same_unit(map(recording.channels.index, own.parts))
        picked[frozenset(own.parts)] = own
    return list(picked.values())


def with_one_spelling(names: pd.Series) -> pd.Series:
    """Two files may write one channel as `EEG C3` and `C3.`. The first spelling stands."""
    first: dict[tuple[str, str], str] = {}
    return names.map({name: first.setdefault(channel_key(name), name) for name in names.unique()})


def channel_key(name: str) -> tuple[str, str]:
    """`-REF` only says that the channel is as recorded."""
    electrode, reference = split_label(name)
    return electrode, "" if reference == "ref" else reference


def _parts(recording: Signals, name: str, setting: str) -> tuple[str, ...]:
    if found := _channel(recording, name):
        return (found,)
    for dash in re.finditer("[-−–]", name):
        ends = [_channel(recording, end) for end in (name[: dash.start()], name[dash.end() :])]
        if all(ends):
            return tuple(ends)
    return (recording.channels[recording.channel_index(name, setting)],)


def _channel(recording: Signals, name: str) -> str:
    """By its label in any case, or as an electrode, as `C3` is `EEG C3-REF`. Empty if unknown."""
    if name in recording.channels:
        return name
    alike = [own for own in recording.channels if split_label(own) == split_label(name)]
    if len(alike) == 1:
        return alike[0]
    match = match_electrodes(recording, [name], {}).get(name) if not alike else None
    return recording.channels[match.index] if match else ""
