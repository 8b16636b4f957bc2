"""Quantiles of more values than fit in memory, and of several such sets together."""

import numpy as np

from rhythmlab.arrays import Array

SHARES_BELOW = np.linspace(0, 1, 201)
_BINS_PER_OCTAVE = 64
_OCTAVES = 32


class RunningQuantiles:
    """Quantiles of rows of positive values, from fine histograms of their logarithms.

    Args:
        n_rows: The number of rows, each of which has its own quantiles.
    """

    def __init__(self, n_rows: int) -> None:
        self._counts = np.zeros((n_rows, _BINS_PER_OCTAVE * _OCTAVES), np.uint32)
        self._lowest: Array | None = None
        """Rows × 1: the log2 at which each histogram starts. The first values set it."""

    def add(self, values: Array, gain: float = 1) -> None:
        """Count more values.

        Args:
            values: Rows × values, as positive floats in any unit.
            gain: The values count as if they were multiplied by this.
        """
        octaves = np.log2(np.maximum(values, np.finfo(values.dtype).tiny))
        if self._lowest is None:
            middle = octaves.mean(axis=1, dtype=float, keepdims=True) + np.log2(gain)
            # A whole number, so that the bins are always the same.
            self._lowest = np.round(middle) - _OCTAVES / 2
        n_rows, n_bins = self._counts.shape
        octaves += (np.log2(gain) - self._lowest).astype(octaves.dtype)
        bins = (_BINS_PER_OCTAVE * octaves).clip(0, n_bins - 1).astype(np.intp)
        bins += n_bins * np.arange(n_rows)[:, None]  # so that one count serves all rows
        counts = np.bincount(bins.ravel(), minlength=self._counts.size)
        self._counts += counts.reshape(n_rows, -1).astype(np.uint32)

    def log2_quantiles(self) -> Array:
        """The quantiles of all that was added.

        Returns:
            Rows × `SHARES_BELOW`, as log2 of the values times their gain; NaN if nothing was added.
        """
        if self._lowest is None:
            return np.full((len(self._counts), len(SHARES_BELOW)), np.nan)
        quantiles_in_bins = []
        for counts in self._counts:
            filled = np.flatnonzero(counts)
            share_below = np.r_[0, np.cumsum(counts) / counts.sum()]
            # The share rises evenly from each filled bin's lower edge to its upper one.
            edges = np.column_stack([filled, filled + 1]).ravel()
            quantiles_in_bins.append(np.interp(SHARES_BELOW, share_below[edges], edges))
        return np.asarray(np.array(quantiles_in_bins) / _BINS_PER_OCTAVE + self._lowest)


def pooled_quantile(log2_quantiles: Array, weights: Array, share: float) -> Array:
    """One quantile of several sets of values together.

    Args:
        log2_quantiles: Sets × rows × `SHARES_BELOW`, from `RunningQuantiles.log2_quantiles`.
        weights: A vector of each set's size, in any unit.
        share: The share of the values below the quantile, from 0 to 1.

    Returns:
        Each row's quantile, in the values' own unit and no longer as a logarithm.
    """
    log2_pooled = []
    for sets in log2_quantiles.swapaxes(0, 1):
        grid = np.unique(sets)
        below_by_set = [np.interp(grid, quantiles, SHARES_BELOW) for quantiles in sets]
        share_below = np.average(below_by_set, axis=0, weights=weights)
        log2_pooled.append(np.interp(share, share_below, grid))
    return np.asarray(2 ** np.array(log2_pooled))
