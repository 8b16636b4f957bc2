"""The overlap of two maps over the same electrodes, as their dot product."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import count_at_least, in_blocks, shuffles, tail_p

_SIDE = 500


def reshuffled_moments(first: Array, second: Array) -> tuple[float, float]:
    """The exact mean and standard deviation of the dot product when one map is reshuffled."""
    n = len(first)
    return float(n * first.mean() * second.mean()), float(
        n * first.std() * second.std() / math.sqrt(n - 1)
    )


def reshuffled_blocks(
    first: Array, second: Array, n_reshuffles: int, rng: np.random.Generator
) -> Iterator[Array]:
    """Dot products under reshuffling, in blocks that bound the memory.

    A block crosses 500 shuffles of one map with 500 of the other, in one matrix product. Each of
    its entries is a uniform reshuffle and any two are independent, so a tail probability is as
    precise as from separate draws.
    """
    for start in range(0, n_reshuffles, _SIDE**2):
        count = min(_SIDE**2, n_reshuffles - start)
        side = math.isqrt(count - 1) + 1
        left, right = (shuffles(values, side, rng) for values in (first, second))
        yield (left @ right.T).ravel()[:count]


def reshuffle_test(
    first: Array, second: Array, n_reshuffles: int, rng: np.random.Generator
) -> tuple[float, float]:
    """The paper's z and upper-tail p. It wrongly takes neighbours as independent."""
    observed, (mean, sd) = float(first @ second), reshuffled_moments(first, second)
    count = sum(
        int(count_at_least(b, observed))
        for b in reshuffled_blocks(first, second, n_reshuffles, rng)
    )
    return (observed - mean) / sd if sd else math.nan, (count + 1) / (n_reshuffles + 1)


def smoothness_preserving_p(
    first: Array, second: Array, positions: Array, n_surrogates: int, rng: np.random.Generator
) -> float:
    """The upper tail among surrogates as smooth as the map (Moran spectral randomisation).

    A map is written as a sum of spatial patterns from coarse to fine, the eigenvectors of
    the electrodes' nearness. A surrogate flips the sign of each pattern at random, and then takes
    the map's own values in order of rank. Without that last step, focal maps pass too often.
    Nearness is minus the distance, which has no scale, and so also links one shaft to the next.
    """
    distances = np.linalg.norm(positions[:, None] - positions, axis=2)
    if np.median(np.sort(distances, axis=1)[:, 1]) == 0:
        return math.nan
    centring = np.eye(len(first)) - 1 / len(first)
    _, patterns = np.linalg.eigh(centring @ -distances @ centring)

    def tail(moved: Array, fixed: Array) -> float:
        ordered = np.sort(moved)
        twice_rank = ordered.searchsorted(moved) + ordered.searchsorted(moved, "right")
        weights = centring @ ndtri(twice_rank / (2 * len(moved))) @ patterns

        def draw(size: int) -> Array:
            surrogates = (rng.choice([-1.0, 1.0], (size, len(moved))) * weights) @ patterns.T
            return np.asarray(fixed[surrogates.argsort(axis=1)] @ ordered)

        return float(tail_p(in_blocks(draw, n_surrogates, len(moved)), moved @ fixed))

    # Either map's smoothness is only estimated, so the overlap must beat the surrogates of both.
    return max(tail(first, second), tail(second, first))
