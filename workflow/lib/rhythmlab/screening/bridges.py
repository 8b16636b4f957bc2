"""Channels that carry one signal: bridged by gel or fluid, or copied in the file."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_opening, binary_propagation

from rhythmlab.arrays import Array
from rhythmlab.methods.stretches import runs
from rhythmlab.screening.findings import WHOLE, Finding

ALONE = 0.25
"""With no neighbours to compare, a difference is set against the channels, and this much of
`bridge_ratio` is allowed."""
_BLOCK_WINDOWS = 40
_FEWEST_WINDOWS = 8
_FEWEST_BLOCKS = 2
_STAYS = 1.5
_FEWEST_CHANNELS = 4
_MOST_DIFFERENCE = 0.15
_COPY = 1e-3
_UNEQUAL_GAIN = 1.5


class _Piece(NamedTuple):
    bins: Array
    """Channels × windows × frequencies."""
    is_void: Array
    """Channels × windows."""
    windows: Array
    """Windows × (start, centre, stop), in samples."""


class Likeness:
    """The pairs that are much alike in each block of ten seconds, below about 30 Hz."""

    def __init__(self, rows: Array, is_linked: Array) -> None:
        """`rows` are compared. Two channels that `is_linked` marks may mirror each other."""
        self._rows = rows
        self._may_mirror = np.outer(is_linked[rows], is_linked[rows])
        self._pending: list[_Piece] = []
        self._blocks: list[tuple[int, int]] = []
        self._close: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        """By pair and block, the difference on the scale of `bridge_ratio`; 0 for a copy."""

    def add(self, bins: Array, is_void: Array, windows: Array) -> None:
        """From channels × windows × frequencies."""
        if len(self._rows) < 2:
            return
        for first in range(0, len(windows), _FEWEST_WINDOWS):
            taken = slice(first, first + _FEWEST_WINDOWS)
            self._pending.append(
                _Piece(bins[self._rows, taken], is_void[self._rows, taken], windows[taken])
            )
            if sum(len(piece.windows) for piece in self._pending) >= _BLOCK_WINDOWS:
                self.finish()

    def finish(self) -> None:
        """Close the block, and note the pairs that are alike in it."""
        pending = self._pending
        self._pending = []
        if sum(len(piece.windows) for piece in pending) < _FEWEST_WINDOWS:
            return
        bins = np.concatenate([piece.bins for piece in pending], axis=1)
        is_void = np.concatenate([piece.is_void for piece in pending], axis=1)
        self._blocks.append((pending[0].windows[0, 0], pending[-1].windows[-1, 2]))
        alive = np.flatnonzero((is_void.mean(axis=1) < 0.5) & np.abs(bins).any(axis=(1, 2)))
        if len(alive) < 2:
            return
        # Every window counts alike, so that an artefact on two channels does not join them.
        sizes = np.linalg.norm(bins[alive], axis=(0, 2))
        flat = (bins[alive] / np.where(sizes > 0, sizes, 1)[:, None]).reshape(len(alive), -1)
        products = (flat @ flat.conj().T).real
        power = np.diag(products)
        difference = np.sqrt((power[:, None] + power - 2 * products).clip(0))
        share = difference / np.sqrt(np.minimum.outer(power, power))
        is_copy = 1 - products**2 / np.outer(power, power) < _COPY**2
        is_copy &= (products > 0) | ~self._may_mirror[np.ix_(alive, alive)]
        np.fill_diagonal(difference, np.inf)
        # A loud reference brings every channel close to every other, and a bridge only two.
        is_all_alike = _are_all_close(share)
        # The same with the two brought to one size, since their amplifiers' gains may differ.
        scaled = np.sqrt((2 - 2 * products / np.sqrt(np.outer(power, power))).clip(0))
        is_all_alike |= _are_all_close(scaled) and len(alive) >= _FEWEST_CHANNELS
        if not is_all_alike:
            share = np.minimum(share, _UNEQUAL_GAIN * scaled)
        for first, second in np.argwhere(np.triu(is_copy | (share < _MOST_DIFFERENCE), 1)):
            ratio = share[first, second] / ALONE
            if len(alive) >= _FEWEST_CHANNELS:
                others = np.delete(difference.min(axis=1), [first, second])
                usual = np.median(others) + np.finfo(float).tiny
                ratio = difference[first, second] / usual
                if not is_all_alike:
                    ratio = min(ratio, share[first, second] / ALONE)
            pair = (self._rows[alive[first]], self._rows[alive[second]])
            self._close[pair][len(self._blocks) - 1] = 0 if is_copy[first, second] else ratio

    def findings(self, names: list[str], bridge_ratio: float) -> Iterator[Finding]:
        """Both channels go, since the data cannot tell whose signal it is."""
        for pair, by_block in self._close.items():
            ratios = np.full(len(self._blocks), np.inf)
            ratios[list(by_block)] = list(by_block.values())
            kind = "bridged with" if ratios.min() else "a copy of"
            is_sure = binary_opening(
                ratios < bridge_ratio, np.ones(min(_FEWEST_BLOCKS, len(ratios)))
            )
            # A bridge near the limit would otherwise seem to come and go.
            is_bridged = binary_propagation(is_sure, mask=ratios < _STAYS * bridge_ratio)
            spans = [(WHOLE, 0)] if is_bridged.mean() > 0.5 else self._spans(is_bridged)
            for row, partner in (pair, pair[::-1]):
                for start, stop in spans:
                    yield Finding(names[row], start, stop, f"{kind} {names[partner]}")

    def _spans(self, is_bridged: Array) -> list[tuple[int, int]]:
        """In samples. A bridge may have begun or ended in the blocks on either side."""
        spans = []
        for first, stop in runs(is_bridged):
            start, _ = self._blocks[max(first - 1, 0)]
            _, end = self._blocks[min(stop, len(self._blocks) - 1)]
            spans.append((start, end))
        return spans


def _are_all_close(distances: Array) -> bool:
    """From channels × channels: whether the typical channel has two others very near it."""
    to_second_nearest = np.sort(distances, axis=1)[:, :3].max(axis=1)  # the first is itself
    return bool(np.median(to_second_nearest) < _MOST_DIFFERENCE / 2)
