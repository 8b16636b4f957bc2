"""What every reader returns: a continuous recording, or trials that are already cut."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Self, TypeAlias, TypeVar, cast

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.events import as_text, events_frame

Reader: TypeAlias = Callable[[Sequence[int], int, int], Array]


@dataclass(frozen=True, kw_only=True)
class Signals:
    path: Path
    sfreq: float
    channels: tuple[str, ...]
    units: tuple[str, ...]
    """One per channel. Voltages are in V; `a.u.` where the file does not say."""
    kinds: tuple[str, ...]
    """MNE's channel types, such as `eeg` and `stim`; `misc` where the file does not say."""
    bad_channels: frozenset[str] = frozenset()
    electrodes: pd.DataFrame | None = None
    """Indexed by name, with x, y and z in mm."""
    sensors_m: Mapping[str, Array] = field(default_factory=dict)
    """Where the file itself places its EEG or MEG sensors: x to the right, y to the nose, z up."""
    spikes: pd.DataFrame | None = None
    """`electrode` and `time`; for stored trials also `trial`, with times from the stimulus.
    Sorted spikes have their `unit`."""
    observed: Mapping[str, Mapping[str, Array]] = field(default_factory=dict)
    """By electrode and unit, for any that was not followed throughout, the spans in which it
    was."""

    def channel_index(self, name: str, setting: str) -> int:
        """The channel of this name, in any case. `setting` is where the user gave the name."""
        if name in self.channels:
            return self.channels.index(name)
        folded = name.strip().casefold()
        matches = [i for i, label in enumerate(self.channels) if label.strip().casefold() == folded]
        if len(matches) != 1:
            raise InputError(
                f"{self.path}: has no channel '{name}', which {setting} names. "
                + suggestion(name, self.channels)
            )
        return matches[0]

    def unit_of(self, channel: str) -> str:
        return self.units[self.channels.index(channel)]

    def kind_of(self, channel: str) -> str:
        return self.kinds[self.channels.index(channel)]

    def check_same_unit(self, channels: Iterable[str]) -> None:
        """Before channels are subtracted or averaged."""
        by_unit = {self.unit_of(name): name for name in channels}
        if len(by_unit) > 1:
            examples = listing(f"{name} in {unit}" for unit, name in by_unit.items())
            raise InputError(
                f"{self.path}: has channels in different units ({examples}). If some are blank, "
                "set read.unit."
            )

    def listed_channels(self, cell: str, aliases: Mapping[str, int] | None = None) -> set[int]:
        """Those in a sheet's `bad_channels`, between commas or, if no name has any, spaces."""
        known = {name.casefold(): index for name, index in (aliases or {}).items()}
        known |= {name.casefold(): index for index, name in enumerate(self.channels)}
        parts = [part.strip() for part in re.split("[,;]", cell)]
        names = [name for p in parts for name in ([p] if p.casefold() in known else p.split())]
        setting = "the sheet's bad_channels"
        return {
            known[n.casefold()] if n.casefold() in known else self.channel_index(n, setting)
            for n in names
        }


@dataclass(frozen=True, kw_only=True)
class Continuous(Signals):
    n_samples: int
    read: Reader
    """`read(channel indices, start, stop)` loads just that piece, as channels × samples."""
    events: pd.DataFrame = field(default_factory=events_frame)
    """Includes the BAD spans."""
    clock: Clock | None = None
    """For a format that says how long its pauses were."""
    states: Mapping[str, Callable[[], Array]] = field(default_factory=dict)
    """What has a code at every sample, but is no channel."""
    rates_hz: tuple[float, ...] = ()
    """Each channel's own rate, where they differ."""
    at_rate: Callable[[float], tuple[int, Reader]] | None = None
    """Then `n_samples` and `read` at another of those rates."""
    is_rate_stated: bool = False

    @property
    def duration_s(self) -> float:
        return self.n_samples / self.sfreq

    def sampled_at(self, sfreq: float) -> Self:
        """`sfreq` is one of `rates_hz`."""
        if self.at_rate is None or sfreq == self.sfreq:
            return self
        n_samples, read = self.at_rate(sfreq)
        return replace(self, sfreq=sfreq, n_samples=n_samples, read=read)


@dataclass(frozen=True, kw_only=True)
class Trials(Signals):
    data: Array
    """Trials × channels × samples."""
    tmin: float | None
    """Time of each trial's first sample in seconds, if known."""
    labels: tuple[str, ...] | None
    columns: pd.DataFrame = field(default_factory=pd.DataFrame)
    """What `read.columns` names, for each trial."""
    described: pd.DataFrame = field(default_factory=pd.DataFrame)
    """What the file itself says of each trial, under its own names."""


R = TypeVar("R", bound=Continuous | Trials)


def trial_samples(recording: Continuous | Trials) -> int:
    """The length of a stored trial; 0 for a continuous recording."""
    return int(recording.data.shape[2]) if isinstance(recording, Trials) else 0


def at_rate_of(recording: R, names: Iterable[str]) -> R:
    """At the highest rate among these channels, so that the others have no say in it."""
    if not isinstance(recording, Continuous) or recording.is_rate_stated or not recording.rates_hz:
        return recording
    rates_hz = dict(zip(recording.channels, recording.rates_hz, strict=True))
    return cast(R, recording.sampled_at(max(rates_hz[name] for name in names if name in rates_hz)))


def labelled(trials: Trials, read: Read) -> Trials:
    """With the labels and columns that `read` chooses among those that the file describes."""
    chosen = {
        ours: named_column(trials.path, trials.described, theirs).map(as_text)
        for ours, theirs in read.columns.items()
    }
    if read.labels:
        labels = named_column(trials.path, trials.described, read.labels).map(as_text)
        trials = replace(trials, labels=tuple(labels))
    return replace(trials, columns=pd.DataFrame(chosen))


def named_column(path: Path, trials: pd.DataFrame, name: str) -> pd.Series:
    if name not in trials:
        raise InputError(
            f"{path}: its trials have no column '{name}', which `read` names. "
            + suggestion(name, map(str, trials.columns))
        )
    return trials[name]


def continuous(recording: Continuous | Trials) -> Continuous:
    if isinstance(recording, Trials):
        raise InputError(f"{recording.path}: is cut into trials. Give the continuous recording.")
    return recording


def end_to_end(recording: Continuous | Trials) -> Continuous:
    """Stored trials as one signal, with no events."""
    if isinstance(recording, Continuous):
        return recording
    data = recording.data
    length = data.shape[2]

    def read(picks: Sequence[int], start: int, stop: int) -> Array:
        first = start // length
        joined = np.concatenate(data[first : -(-stop // length), list(picks)], axis=1)
        return joined[:, start - first * length : stop - first * length]

    header = {item.name: getattr(recording, item.name) for item in fields(Signals)}
    return Continuous(**header, n_samples=len(data) * length, read=read)


def with_reader_changed(recording: R, change: Callable[[Reader], Reader], **header: Any) -> R:
    """The recording with its samples read through `change`, and any new fields in its header.

    A continuous recording is still read in pieces, at whichever rate is asked of it.
    """
    if isinstance(recording, Continuous):
        at_rate = recording.at_rate

        def changed_at_rate(sfreq: float) -> tuple[int, Reader]:
            assert at_rate is not None
            n_samples, read = at_rate(sfreq)
            return n_samples, change(read)

        header["read"] = change(recording.read)
        header["at_rate"] = changed_at_rate if at_rate else None
        return cast(R, replace(recording, **header))
    joined = end_to_end(recording)
    n_channels = len(header.get("channels", recording.channels))
    samples = change(joined.read)(range(n_channels), 0, joined.n_samples)
    data = samples.reshape(n_channels, len(recording.data), -1).swapaxes(0, 1)
    return cast(R, replace(recording, data=data, **header))


def check_bands(source: str, sfreq: float, bands: Mapping[str, tuple[float, float]]) -> None:
    for name, (_, high_hz) in bands.items():
        if high_hz > sfreq / 2:
            raise InputError(
                f"{source}: at {sfreq:g} Hz it holds nothing above {sfreq / 2:g} Hz, and the band "
                f"{name} reaches {high_hz:g}. Lower it in params.bands, or leave it out."
            )
