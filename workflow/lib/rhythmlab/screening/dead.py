"""Stretches that hold no signal: NaN, flat, zero-filled and saturated ones."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs
from rhythmlab.screening.findings import FLAT, NAN, SATURATED, ZEROS, Finding

_CHANCE_OF_A_RUN = 1e-9
_FEWEST_CLIPPED = 4
_COUNT_SHARE = 0.2
_COUNT_PIECES = 20


@dataclass
class DeadStretches:
    """Those of one channel, gathered a piece at a time."""

    channel: str
    shortest_flat: int
    _missing: list[tuple[int, int]] = field(default_factory=list)
    _held: list[tuple[int, int, float]] = field(default_factory=list)
    _lowest: float = math.inf
    _highest: float = -math.inf
    _n_zeros: int = 0
    _n_samples: int = 0
    _n_silences: int = 0

    def add(self, trace: Array, first: int, is_marked: Array | None) -> Array:
        """Returns where the piece is dead. What the file marks is not looked at."""
        is_dead = ~np.isfinite(trace)
        if is_marked is not None:
            trace = np.where(is_marked, np.nan, trace)
            is_dead &= ~is_marked
        if is_dead.any():
            self._missing += map(tuple, first + runs(is_dead))
            trace = np.where(is_dead, np.nan, trace)
        low, high = np.fmin.reduce(trace), np.fmax.reduce(trace)
        self._lowest = np.fmin(self._lowest, low)
        self._highest = np.fmax(self._highest, high)
        self._n_samples += len(trace)
        if low == 0:
            self._n_zeros += int((trace == 0).sum())
            self._n_silences += len(runs(trace == 0))

        repeats = runs(trace[1:] == trace[:-1]) + np.array([0, 1])
        lengths = repeats[:, 1] - repeats[:, 0]
        values = trace[repeats[:, 0]]
        is_long = lengths >= self.shortest_flat
        is_rail = (values == low) | (values == high)
        # Coarse steps repeat a value by chance, so a short run must be longer than chance allows.
        is_plain = ~is_long & ~is_rail & (values != 0)
        chance = (lengths[is_plain] - 1).sum() / max(len(trace) - lengths[~is_plain].sum(), 1)
        needed = 1 + math.log(_CHANCE_OF_A_RUN) / math.log(min(max(chance, 1e-9), 0.99))
        is_odd = (lengths >= max(needed, 3)) & ~is_plain
        may_be_clipped = is_rail & (lengths >= 3)
        is_odd |= may_be_clipped & self._piles_up(trace, values, may_be_clipped)
        is_held = is_long | is_odd
        for (start, stop), value in zip(repeats[is_held], values[is_held], strict=True):
            self._held.append((first + start, first + stop, value))
            is_dead[start:stop] = True
        return np.asarray(is_dead)

    @property
    def is_all_dead(self) -> bool:
        return not self._lowest < self._highest

    @property
    def is_count(self) -> bool:
        """Like binned spikes or an envelope: never negative, and often back at exactly 0."""
        is_often = self._n_zeros > _COUNT_SHARE * self._n_samples
        return self._lowest == 0 and is_often and self._n_silences >= _COUNT_PIECES

    def findings(self, *, may_rest: bool, short: bool) -> Iterator[Finding]:
        """A signal that `may_rest` is dead only where it is missing.

        The `short` ones are dropouts and clipping that last less than a flat stretch.
        """
        if not short:
            yield from (Finding(self.channel, *span, NAN) for span in self._missing)
        if may_rest:
            return
        for start, stop, value in self._held:
            if value == 0:
                reason = ZEROS
            else:
                reason = SATURATED if value in (self._lowest, self._highest) else FLAT
            is_short = stop - start < self.shortest_flat
            if is_short == short and not (short and reason == FLAT):
                yield Finding(self.channel, start, stop, reason)

    @staticmethod
    def _piles_up(trace: Array, values: Array, is_candidate: Array) -> Array:
        """A peak's value is rarer than its neighbours, and an amplifier's limit far commoner."""
        piles = np.zeros(len(values), dtype=bool)
        for rail in np.unique(values[is_candidate]):
            distance = np.abs(trace[(trace != rail) & np.isfinite(trace)] - rail)
            n_beside = (distance <= 3 * distance.min()).sum() if len(distance) else 0
            piles[values == rail] = (trace == rail).sum() >= max(_FEWEST_CLIPPED, 3 * n_beside)
        return piles
