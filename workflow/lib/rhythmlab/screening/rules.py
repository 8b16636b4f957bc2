"""What a study asks the screening to look at, and what it must spare."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous, Signals
from rhythmlab.io.tables.sheet import Row
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.names import OLD_NAMES, split_label

Role = Literal["brain", "muscle", "eye", "envelope", "part"]
"""An `envelope` may be silent or peak at will. A `part` enters a sum, which is judged for it."""


@dataclass(frozen=True)
class ScreeningRules:
    roles: Mapping[str, Role]
    """By channel, or by the name of a sum."""
    band_hz: tuple[float, float]
    """What is analysed of the brain's channels."""
    sums: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Signals that the study derives, as each channel's weight."""
    listed_bad: frozenset[str] = frozenset()
    """Channels that the sheet marks."""
    interval_s: tuple[float, float] | None = None
    """The part that the study reads, if not all."""
    bursts_hz: tuple[float, float] | None = None
    """Bursts in this band are what is measured, however strong."""
    has_task_gamma: bool = False
    evoked_s: tuple[float, float] | None = None
    """A response that most events have within these times of them is no artefact."""


def with_sums(recording: Continuous, sums: Mapping[str, Mapping[str, float]]) -> Continuous:
    """The recording with a further channel for each sum."""
    index = {name: number for number, name in enumerate(recording.channels)}
    terms = [{number: 1.0} for number in index.values()]
    terms += [{index[name]: weight for name, weight in own.items()} for own in sums.values()]
    first_parts = [next(iter(own)) for own in terms]

    def read(picks: Sequence[int], start: int, stop: int) -> Array:
        needed = list(dict.fromkeys(part for pick in picks for part in terms[pick]))
        traces = dict(zip(needed, recording.read(needed, start, stop), strict=True))
        with np.errstate(invalid="ignore"):  # inf − inf is missing, like any NaN
            return np.array([sum(w * traces[i] for i, w in terms[pick].items()) for pick in picks])

    return replace(
        recording,
        channels=(*recording.channels, *sums),
        units=tuple(recording.units[part] for part in first_parts),
        kinds=tuple(recording.kinds[part] for part in first_parts),
        read=read if sums else recording.read,
    )


def used_channels(watched: Iterable[str], sums: Mapping[str, Iterable[str]]) -> list[str]:
    return [part for name in watched for part in sums.get(name, [name])]


def watch_derived(
    signals: Mapping[Role, Sequence[Derived]], band_hz: tuple[float, float], **more: Any
) -> ScreeningRules:
    """Where two electrodes are subtracted, their difference is judged: the rest cancels."""
    roles, sums = dict[str, Role](), {}
    for role, listed in signals.items():
        for own in listed:
            for part in own.parts:
                roles.setdefault(part, role if role == "envelope" else "part")
            roles[own.label] = role
            if len(own.parts) == 2:
                sums[own.label] = dict(zip(own.parts, (1.0, -1.0), strict=True))
    return ScreeningRules(roles, band_hz, sums, **more)


def marked_in_sheet(
    recording: Signals, row: Row, named: Mapping[str, int] | None = None
) -> frozenset[str]:
    """The channels in the row's `bad_channels`, by their labels or as electrodes."""
    aliases = {split_label(label)[0]: index for index, label in enumerate(recording.channels)}
    aliases |= {old: aliases[new] for old, new in OLD_NAMES.items() if new in aliases}
    listed = recording.listed_channels(row.get("bad_channels", ""), {**aliases, **(named or {})})
    return frozenset(recording.channels[index] for index in listed)
