"""Runs of samples."""

import numpy as np

from rhythmlab.arrays import Array


def runs(mask: Array) -> Array:
    """Runs × (start, stop) of the True stretches of a 1-D mask."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def any_within(mask: Array, starts: Array, stops: Array) -> Array:
    """Whether each window [start, stop) holds a True."""
    positions = np.flatnonzero(mask)
    return np.asarray(np.searchsorted(positions, stops) > np.searchsorted(positions, starts))
