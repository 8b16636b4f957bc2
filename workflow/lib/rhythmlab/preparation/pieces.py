"""Many channels a piece at a time, each with its own gaps, so that memory stays bounded."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.screened import Screened

_PIECE_VALUES, _AT_ONCE = 1 << 22, 16


@dataclass(frozen=True)
class Piece:
    rows: list[int]
    """Positions in the list of signals."""
    start: int
    stop: int
    data: Array
    """Those signals × samples, with the margin on either side. Past a fault it is mirrored."""


class Pieces:
    def __init__(
        self, screened: Screened[Any], signals: Sequence[Derived], margin: int, factor: int = 1
    ) -> None:
        """Every piece starts on a multiple of `factor`, so that subsampling keeps one grid."""
        self._screened, self._signals, self._margin, self._factor = (
            screened,
            signals,
            margin,
            factor,
        )
        self.runs = [
            np.empty((0, 2), int) if screened.why_lost(own) else screened.usable_runs(own.involved)
            for own in signals
        ]
        """For each signal, its usable runs × (start, stop)."""

    def over(self, spans: Array, longest_s: float = 120) -> Iterator[Piece]:
        """In order of time. The spans are ordered and separate."""
        longest = min(
            round(longest_s * self._screened.signals.sfreq), _PIECE_VALUES // len(self._signals)
        )
        for begin, end in spans.tolist():
            count = -(-(end - begin) // max(longest, 2 * self._margin))
            for start, stop in pairwise(np.linspace(begin, end, count + 1).astype(int).tolist()):
                yield from self.within(start, stop)

    def within(self, start: int, stop: int) -> Iterator[Piece]:
        """The file is read once, and signals with the same gaps are filtered together."""
        reach = self._margin + 2 * round(self._screened.signals.sfreq)
        alike = defaultdict(list)
        for row, runs in enumerate(self.runs):
            near = runs[(runs[:, 1] > start) & (runs[:, 0] < stop)].clip(
                start - reach, stop + reach
            )
            for run in near.tolist():
                alike[tuple(run)].append(row)
        labels = list({self._signals[row].label: None for rows in alike.values() for row in rows})
        if not labels:
            return
        held = self._screened.holding(
            labels, start - self._margin, stop + self._margin + self._factor
        )
        for (low, high), members in sorted(alike.items()):
            first, last = -(-max(low, start) // self._factor) * self._factor, min(high, stop)
            for at in range(0, len(members) * (first < last), _AT_ONCE):
                rows = members[at : at + _AT_ONCE]
                names = [self._signals[row].label for row in rows]
                parts = [name for row in rows for name in self._signals[row].parts]
                data = held.read(
                    names, first, last, margins=(self._margin, self._margin), judged_by=parts
                )
                yield Piece(rows, first, last, data)
