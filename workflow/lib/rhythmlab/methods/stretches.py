"""Runs of samples, and spans of time. Each includes its start, but not its stop."""

import numpy as np

from rhythmlab.arrays import Array


def runs(mask: Array) -> Array:
    """The stretches over which a mask is True.

    Args:
        mask: A vector of booleans.

    Returns:
        Runs × (start, stop), as indices into the mask.
    """
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def any_within(mask: Array, starts: Array, stops: Array) -> Array:
    """Whether each window holds a True.

    Args:
        mask: A vector of booleans.
        starts: The windows' starts, in any shape, as indices into the mask.
        stops: Their stops, likewise.

    Returns:
        A boolean for each window.
    """
    positions = np.flatnonzero(mask)
    return np.asarray(np.searchsorted(positions, stops) > np.searchsorted(positions, starts))


def union(spans: Array) -> Array:
    """Merge the spans that touch or overlap, and drop the empty ones.

    Args:
        spans: Spans × (start, stop), in any order, and in samples or any other unit.

    Returns:
        Ordered, separate spans × (start, stop), in the same unit.
    """
    ordered = spans[spans[:, 1] > spans[:, 0]]
    ordered = ordered[ordered[:, 0].argsort()]
    reached = np.maximum.accumulate(ordered[:, 1])
    is_first = np.r_[True, ordered[1:, 0] > reached[:-1]][: len(ordered)]
    is_last = np.roll(is_first, -1)
    return np.column_stack([ordered[is_first, 0], reached[is_last]])


def in_spans(spans: Array, points: Array) -> Array:
    """Whether each point lies in a span.

    Args:
        spans: Ordered, separate spans × (start, stop), in samples or any other unit.
        points: Points of any shape, in the same unit.

    Returns:
        A boolean for each point.
    """
    edges_passed = np.searchsorted(spans.ravel(), points, "right")
    return np.asarray(edges_passed % 2 == 1)


def overlap_with(spans: Array, starts: Array, stops: Array) -> Array:
    """How much of each window the spans cover.

    Args:
        spans: Ordered, separate spans × (start, stop), in samples or any other unit.
        starts: The windows' starts, in any shape, in the same unit.
        stops: Their stops, likewise.

    Returns:
        The length covered in each window, in that unit and not as a share.
    """
    if not len(spans):
        return np.zeros(np.shape(starts))
    edges = spans.ravel()
    # The length covered up to each edge. It rises within a span, and stays level between two.
    covered = np.r_[0, np.repeat(np.cumsum(np.diff(spans)), 2)][:-1]
    return np.asarray(np.interp(stops, edges, covered) - np.interp(starts, edges, covered))


def common_spans(first: Array, second: Array) -> Array:
    """The spans that lie in both sets. Every edge of either is kept, so some may touch.

    Args:
        first: Ordered, separate spans × (start, stop), in samples or any other unit.
        second: Another such set, in the same unit.

    Returns:
        Ordered spans × (start, stop), in that unit.
    """
    edges = np.unique(np.r_[first.ravel(), second.ravel()])
    pieces = np.column_stack([edges[:-1], edges[1:]])
    is_in_both = in_spans(first, pieces[:, 0]) & in_spans(second, pieces[:, 0])
    return np.asarray(pieces[is_in_both])
