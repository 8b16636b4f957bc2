"""The overlap of two maps over the same electrodes, as their dot product."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import count_at_least, in_blocks, shuffles, tail_p

_SIDE = 500


def reshuffled_moments(first: Array, second: Array) -> tuple[float, float]:
    """The exact moments of the dot product when one map is reshuffled.

    Args:
        first: A value for each electrode, in any unit.
        second: Another map over the same electrodes, in any unit.

    Returns:
        The mean and the standard deviation, in the product of the two units.
    """
    n = len(first)
    mean = n * first.mean() * second.mean()
    sd = n * first.std() * second.std() / math.sqrt(n - 1)
    return float(mean), float(sd)


def reshuffled_blocks(
    first: Array, second: Array, n_reshuffles: int, rng: np.random.Generator
) -> Iterator[Array]:
    """Dot products under reshuffling, in blocks that bound the memory.

    A block crosses 500 shuffles of one map with 500 of the other, in one matrix product. Each of
    its entries is a uniform reshuffle and any two are independent, so a tail probability is as
    precise as from separate draws.

    Args:
        first: A value for each electrode, in any unit.
        second: Another map over the same electrodes, in any unit.
        n_reshuffles: The number of dot products, over all blocks.
        rng: The source of the shuffles.

    Yields:
        Vectors of dot products, in the product of the two units.
    """
    for start in range(0, n_reshuffles, _SIDE**2):
        count = min(_SIDE**2, n_reshuffles - start)
        side = math.isqrt(count - 1) + 1
        left = shuffles(first, side, rng)
        right = shuffles(second, side, rng)
        yield (left @ right.T).ravel()[:count]


def reshuffle_test(
    first: Array, second: Array, n_reshuffles: int, rng: np.random.Generator
) -> tuple[float, float]:
    """The paper's test of the overlap. It wrongly takes neighbours as independent.

    Args:
        first: A value for each electrode, in any unit.
        second: Another map over the same electrodes, in any unit.
        n_reshuffles: The number of reshuffles.
        rng: The source of the shuffles.

    Returns:
        The dot product's z, in standard deviations above the reshuffles' mean, and its upper-tail
        p. The z is NaN if a map is constant.
    """
    observed = float(first @ second)
    mean, sd = reshuffled_moments(first, second)
    z = (observed - mean) / sd if sd else math.nan
    blocks = reshuffled_blocks(first, second, n_reshuffles, rng)
    n_as_large = sum(int(count_at_least(block, observed)) for block in blocks)
    return z, (n_as_large + 1) / (n_reshuffles + 1)


def smoothness_preserving_p(
    first: Array, second: Array, positions: Array, n_surrogates: int, rng: np.random.Generator
) -> float:
    """The upper tail among surrogates as smooth as the map (Moran spectral randomisation).

    A map is written as a sum of spatial patterns from coarse to fine, the eigenvectors of
    the electrodes' nearness. A surrogate flips the sign of each pattern at random, and then takes
    the map's own values in order of rank. Without that last step, focal maps pass too often.
    Nearness is minus the distance, which has no scale, and so also links one shaft to the next.

    Args:
        first: A value for each electrode, in any unit.
        second: Another map over the same electrodes, in any unit.
        positions: Electrodes × axes, in any one unit of length.
        n_surrogates: The number of surrogates of each map.
        rng: The source of the signs.

    Returns:
        The p. It is NaN if most electrodes share their position with another.
    """
    distances = np.linalg.norm(positions[:, None] - positions, axis=2)
    to_nearest = np.sort(distances, axis=1)[:, 1]
    if np.median(to_nearest) == 0:
        return math.nan
    centring = np.eye(len(first)) - 1 / len(first)
    _, patterns = np.linalg.eigh(centring @ -distances @ centring)

    def tail(moved: Array, fixed: Array) -> float:
        ordered = np.sort(moved)
        twice_rank = ordered.searchsorted(moved) + ordered.searchsorted(moved, "right")
        normal_scores = ndtri(twice_rank / (2 * len(moved)))
        weights = centring @ normal_scores @ patterns

        def draw(size: int) -> Array:
            surrogates = (rng.choice([-1.0, 1.0], (size, len(moved))) * weights) @ patterns.T
            return np.asarray(fixed[surrogates.argsort(axis=1)] @ ordered)

        return float(tail_p(in_blocks(draw, n_surrogates, len(moved)), moved @ fixed))

    # Either map's smoothness is only estimated, so the overlap must beat the surrogates of both.
    return max(tail(first, second), tail(second, first))
