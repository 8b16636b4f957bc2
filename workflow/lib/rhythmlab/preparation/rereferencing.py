"""Apply a reference to the samples, a piece at a time.

While a channel has a fault, the reference is taken from the others, so that an artefact on one
channel neither spreads to the rest nor costs them any time.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous
from rhythmlab.methods.stretches import runs
from rhythmlab.preparation.references import Reference
from rhythmlab.screening.findings import Finding

_VALUES_AT_ONCE = 1 << 22


class Rereferenced:
    """Time is cut into periods, within each of which the same members are usable."""

    def __init__(
        self, recording: Continuous, reference: Reference, is_kept: Array, faults: pd.DataFrame
    ) -> None:
        """`is_kept` marks the members that were not left out whole, and `faults` are stretches."""
        self._recording = recording
        self._reference = reference
        self._member_picks = np.array([recording.channels.index(n) for n in reference.members])
        self._row_of = {recording.channels.index(n): r for r, n in enumerate(reference.referred)}
        self._weights_by_members: dict[bytes, Array] = {}

        kept = [name for name, keep in zip(reference.members, is_kept, strict=True) if keep]
        faults = faults[faults["channel"].isin(kept)]
        # With a sample to spare on either side, each period begins where the last is still good.
        starts = (faults["start"].to_numpy() - 1).clip(0, recording.n_samples)
        stops = (faults["stop"].to_numpy() + 1).clip(0, recording.n_samples)
        self._faults = faults.assign(start=starts, stop=stops)
        self._edges = np.unique(np.r_[0, starts, stops, recording.n_samples])
        self._is_usable = np.tile(is_kept, (len(self._edges) - 1, 1))
        """Periods × members."""
        for fault in self._faults.itertuples():
            first, last = np.searchsorted(self._edges, [fault.start, fault.stop])
            self._is_usable[first:last, reference.members.index(fault.channel)] = False
        fewest = max(reference.fewest, math.ceil(len(kept) / 2))
        self._is_short = self._is_usable.sum(axis=1) < fewest

    def as_recording(self) -> Continuous:
        units = [
            self._reference.unit(unit) if pick in self._row_of else unit
            for pick, unit in enumerate(self._recording.units)
        ]
        return replace(self._recording, units=tuple(units), read=self._read)

    def lost_stretches(self) -> Iterator[Finding]:
        """Where too few members are usable, every referred channel is lost for their reason."""
        for start, stop in self._edges[runs(self._is_short)]:
            is_there = (self._faults["start"] < stop) & (self._faults["stop"] > start)
            reason = self._faults["reason"][is_there].iloc[0]
            yield from (Finding(name, start, stop, reason) for name in self._reference.referred)

    def _read(self, picks: Sequence[int], start: int, stop: int) -> Array:
        changed = [place for place, pick in enumerate(picks) if pick in self._row_of]
        if not changed:
            return self._recording.read(picks, start, stop)
        rows = [self._row_of[picks[place]] for place in changed]
        needed = list(dict.fromkeys([*self._member_picks.tolist(), *picks]))
        places = [needed.index(pick) for pick in picks]
        step = max(1, _VALUES_AT_ONCE // len(needed))
        result = np.empty((len(picks), stop - start))
        for first in range(start, stop, step):
            last = min(first + step, stop)
            data = self._recording.read(needed, first, last)
            piece = result[:, first - start : last - start]
            piece[:] = data[places]
            if self._reference.replaces_channels:
                piece[changed] = 0
            with np.errstate(invalid="ignore"):  # in a stretch that is left out anyway
                piece[changed] += self._term(data[: len(self._member_picks)], rows, first)
        return result

    def _term(self, members: Array, rows: list[int], first: int) -> Array:
        """What the reference adds to those rows of `referred`, given members × samples."""
        if not self._reference.replaces_channels:
            rows = [0]  # one term, which all the channels share
        last = first + members.shape[1]
        inside = self._edges[(self._edges > first) & (self._edges < last)]
        first_period = int(np.searchsorted(self._edges, first, "right")) - 1
        term = np.zeros((len(rows), last - first))
        for period, (start, stop) in enumerate(pairwise(np.r_[first, inside, last]), first_period):
            if not self._is_short[period]:
                part = slice(start - first, stop - first)
                mixed = self._weights(period)[rows] @ members[self._is_usable[period], part]
                term[:, part] = mixed + self._offsets[period, rows, None]
        return term

    def _weights(self, period: int) -> Array:
        key = self._is_usable[period].tobytes()
        if key not in self._weights_by_members:
            self._weights_by_members[key] = self._reference.weights(self._is_usable[period])
        return self._weights_by_members[key]

    @cached_property
    def _offsets(self) -> Array:
        """Periods × rows of weights: the constants that join each period to the last with no step.

        Electrodes have offsets of their own, so the mean jumps when one leaves it or comes back.
        """
        n_rows = len(self._reference.referred) if self._reference.replaces_channels else 1
        steps = np.zeros((len(self._is_usable), n_rows))
        for period in range(1, len(steps)):
            if self._is_short[period - 1] or self._is_short[period]:
                continue
            edge = self._edges[period]
            sample = self._recording.read(self._member_picks.tolist(), edge, edge + 1)[:, 0]
            sample = np.nan_to_num(sample, posinf=0, neginf=0)  # in a fault of all channels
            before = self._weights(period - 1) @ sample[self._is_usable[period - 1]]
            after = self._weights(period) @ sample[self._is_usable[period]]
            steps[period] = before - after
        return steps.cumsum(axis=0)
