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


def union(spans: Array) -> Array:
    """Spans × (start, stop), in order, with those that touch or overlap made one."""
    ordered = spans[spans[:, 1] > spans[:, 0]]
    ordered = ordered[ordered[:, 0].argsort()]
    reached = np.maximum.accumulate(ordered[:, 1])
    is_first = np.r_[True, ordered[1:, 0] > reached[:-1]][: len(ordered)]
    return np.column_stack([ordered[is_first, 0], reached[np.roll(is_first, -1)]])


def in_spans(spans: Array, points: Array) -> Array:
    """Whether each point lies in one of these ordered, separate spans."""
    return np.asarray(np.searchsorted(spans.ravel(), points, "right") % 2 == 1)


def overlap_with(spans: Array, starts: Array, stops: Array) -> Array:
    """How much of each window [start, stop) these ordered, separate spans cover."""
    if not len(spans):
        return np.zeros(np.shape(starts))
    so_far = np.r_[0, np.repeat(np.cumsum(np.diff(spans)), 2)][:-1]
    return np.asarray(
        np.interp(stops, spans.ravel(), so_far) - np.interp(starts, spans.ravel(), so_far)
    )


def common_spans(first: Array, second: Array) -> Array:
    """The spans that lie in both. Every edge of either is kept."""
    edges = np.unique(np.r_[first.ravel(), second.ravel()])
    both = np.column_stack([edges[:-1], edges[1:]])
    return np.asarray(both[in_spans(first, both[:, 0]) & in_spans(second, both[:, 0])])
