"""Runs of samples: finding them, and finding those that hold no signal."""

import numpy as np

from rhythmlab.arrays import Array


def runs(mask: Array) -> Array:
    """Runs × (start, stop) of the True stretches of a 1-D mask."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def dead_samples(trace: Array, shortest_flat: int) -> Array:
    """Where a trace is not finite, or holds one value for at least `shortest_flat` samples."""
    dead = ~np.isfinite(trace)
    repeats = runs(trace[1:] == trace[:-1])
    for start, stop in repeats[repeats[:, 1] - repeats[:, 0] + 1 >= shortest_flat]:
        dead[start : stop + 1] = True
    return np.asarray(dead)


def any_within(mask: Array, starts: Array, stops: Array) -> Array:
    """Whether each window [start, stop) holds a True."""
    positions = np.flatnonzero(mask)
    return np.asarray(np.searchsorted(positions, stops) > np.searchsorted(positions, starts))
