"""Many channels a piece at a time, each with its own gaps, so that memory stays bounded."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rhythmlab.arrays import Array
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.prepared import Prepared

_PIECE_VALUES = 1 << 22
_SIGNALS_AT_ONCE = 16


@dataclass(frozen=True)
class Subsampling:
    """The samples that a lower rate keeps: every `factor`-th, from the first."""

    factor: int = 1
    trial_samples: int = 0
    """If given, the count starts afresh with each stored trial, so that all keep as many."""

    def index(self, samples: ArrayLike) -> Array:
        """Among those kept, the place of the first at or after each of these samples."""
        if not self.trial_samples:
            return np.asarray(-(-np.asarray(samples) // self.factor))
        trial, within = np.divmod(samples, self.trial_samples)
        return np.asarray(trial * self._kept_per_trial - (-within // self.factor))

    def sample(self, indices: ArrayLike) -> Array:
        """The file's sample at each of these places."""
        if not self.trial_samples:
            return np.asarray(np.multiply(indices, self.factor))
        trial, within = np.divmod(indices, self._kept_per_trial)
        return np.asarray(trial * self.trial_samples + within * self.factor)

    @property
    def _kept_per_trial(self) -> int:
        return -(-self.trial_samples // self.factor)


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
        self, prepared: Prepared[Any], signals: Sequence[Derived], margin: int, kept: Subsampling
    ) -> None:
        """Every piece starts on a sample that is `kept`, so that all of them share one grid."""
        self._prepared = prepared
        self._signals = signals
        self._margin = margin
        self._kept = kept
        self.runs = [self._usable_runs(signal) for signal in signals]
        """For each signal, its usable runs × (start, stop)."""

    def over(self, spans: Array, longest_s: float = 120) -> Iterator[Piece]:
        """In order of time. The spans are ordered and separate."""
        longest = round(longest_s * self._prepared.signals.sfreq)
        longest = min(longest, _PIECE_VALUES // len(self._signals))
        longest = max(longest, 2 * self._margin)
        for begin, end in spans.tolist():
            n_pieces = -(-(end - begin) // longest)
            edges = np.linspace(begin, end, n_pieces + 1).astype(int).tolist()
            for start, stop in pairwise(edges):
                yield from self.within(start, stop)

    def within(self, start: int, stop: int) -> Iterator[Piece]:
        """The file is read once, and signals with the same gaps are filtered together."""
        rows_by_run = self._rows_by_run(start, stop)
        labels = [self._signals[row].label for rows in rows_by_run.values() for row in rows]
        if not labels:
            return
        held = self._prepared.holding(
            list(dict.fromkeys(labels)),
            start - self._margin,
            stop + self._margin + self._kept.factor,
        )
        for (run_start, run_stop), alike in sorted(rows_by_run.items()):
            first = int(self._kept.sample(self._kept.index(max(run_start, start))))
            last = min(run_stop, stop)
            if first >= last:
                continue
            for number in range(0, len(alike), _SIGNALS_AT_ONCE):
                rows = alike[number : number + _SIGNALS_AT_ONCE]
                signals = [self._signals[row] for row in rows]
                data = held.read(
                    [signal.label for signal in signals],
                    first,
                    last,
                    margins=(self._margin, self._margin),
                    judged_by=[part for signal in signals for part in signal.parts],
                )
                yield Piece(rows, first, last, data)

    def _usable_runs(self, signal: Derived) -> Array:
        if self._prepared.why_lost(signal):
            return np.empty((0, 2), int)
        return self._prepared.usable_runs(signal.involved)

    def _rows_by_run(self, start: int, stop: int) -> dict[tuple[int, int], list[int]]:
        """The signals that have each usable run here. Gaps too far off to matter do not count."""
        reach = self._margin + 2 * round(self._prepared.signals.sfreq)
        rows_by_run = defaultdict(list)
        for row, runs in enumerate(self.runs):
            near = runs[(runs[:, 1] > start) & (runs[:, 0] < stop)]
            for run_start, run_stop in near.clip(start - reach, stop + reach).tolist():
                rows_by_run[run_start, run_stop].append(row)
        return rows_by_run
