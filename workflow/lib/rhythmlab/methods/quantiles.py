"""Quantiles of more values than fit in memory, and of several such sets together."""

import numpy as np

from rhythmlab.arrays import Array

SHARES_BELOW = np.linspace(0, 1, 201)
_BINS_PER_OCTAVE, _OCTAVES = 64, 32


class RunningQuantiles:
    """For rows of positive values, from fine histograms of their logarithms."""

    def __init__(self, n_rows: int) -> None:
        self._counts = np.zeros((n_rows, _BINS_PER_OCTAVE * _OCTAVES), np.uint32)
        self._lowest: Array | None = None

    def add(self, values: Array, gain: float = 1) -> None:
        """Rows × values, which count as if they were multiplied by `gain`."""
        octaves = np.log2(np.maximum(values, np.finfo(values.dtype).tiny))
        if self._lowest is None:
            middle = octaves.mean(axis=1, dtype=float, keepdims=True) + np.log2(gain)
            self._lowest = (
                np.round(middle) - _OCTAVES / 2
            )  # whole, so that the bins are always the same
        n_rows, n_bins = self._counts.shape
        octaves += (np.log2(gain) - self._lowest).astype(octaves.dtype)
        bins = (_BINS_PER_OCTAVE * octaves).clip(0, n_bins - 1).astype(np.intp)
        bins += n_bins * np.arange(n_rows)[:, None]
        self._counts += (
            np.bincount(bins.ravel(), minlength=self._counts.size)
            .reshape(n_rows, -1)
            .astype(np.uint32)
        )

    def log2_quantiles(self) -> Array:
        """Rows × `SHARES_BELOW`; NaN if nothing was added."""
        if self._lowest is None:
            return np.full((len(self._counts), len(SHARES_BELOW)), np.nan)
        found = []
        for counts in self._counts:
            filled, below = np.flatnonzero(counts), np.cumsum(counts) / counts.sum()
            shares = np.column_stack([np.r_[0, below][filled], below[filled]]).ravel()
            found.append(np.interp(SHARES_BELOW, shares, (filled[:, None] + [0, 1]).ravel()))
        return np.asarray(np.array(found) / _BINS_PER_OCTAVE + self._lowest)


def pooled_quantile(log2_quantiles: Array, weights: Array, share: float) -> Array:
    """For each row of sets × rows × `SHARES_BELOW`, that quantile of the sets together."""
    found = []
    for sets in log2_quantiles.swapaxes(0, 1):
        grid = np.unique(sets)
        below = np.average([np.interp(grid, own, SHARES_BELOW) for own in sets], 0, weights)
        found.append(np.interp(share, below, grid))
    return np.asarray(2 ** np.array(found))
