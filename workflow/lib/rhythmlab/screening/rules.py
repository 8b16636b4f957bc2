"""What the screening is to look at in one recording, and what it must spare."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous
from rhythmlab.screening.findings import Finding

Role = Literal["brain", "muscle", "eye", "envelope", "part"]
"""An `envelope` may be silent or peak at will. A `part` enters a sum, which is judged for it."""


@dataclass(frozen=True, kw_only=True)
class ScreeningRules:
    band_hz: tuple[float, float]
    """What is analysed of the brain's channels."""
    interval_s: tuple[float, float] | None = None
    """The part that the study reads, if not all."""
    bursts_hz: tuple[float, float] | None = None
    """Bursts in this band are what is measured, however strong."""
    has_task_gamma: bool = False
    evoked_s: tuple[float, float] | None = None
    """A response that most events have within these times of them is no artefact."""
    roles: Mapping[str, Role] = field(default_factory=dict)
    """By channel, or by the name of a sum."""
    sums: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """Signals that the study derives, as each channel's weight."""
    listed_bad: frozenset[str] = frozenset()
    """Channels that the sheet marks."""
    linked: frozenset[str] = frozenset()
    """Channels whose mean the file may have been referred to. Two such are each other's negative,
    which is then no fault."""
    known: Sequence[Finding] = ()
    """Stretches of all channels that an earlier pass has already left out."""


def with_sums(recording: Continuous, sums: Mapping[str, Mapping[str, float]]) -> Continuous:
    """The recording with a further channel for each sum."""
    index_of = {name: index for index, name in enumerate(recording.channels)}
    terms = [{index: 1.0} for index in index_of.values()]
    for weights in sums.values():
        terms.append({index_of[name]: weight for name, weight in weights.items()})
    first_parts = [next(iter(weights)) for weights in terms]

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
