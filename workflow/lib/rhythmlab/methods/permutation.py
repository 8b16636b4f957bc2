"""Permutation tests of many measures at once, corrected by the maximum statistic."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rhythmlab.arrays import Array

_BLOCK_VALUES = 1 << 20


@dataclass(frozen=True)
class MaxTest:
    """Vectors with an entry per measure; NaN where it has too few units.

    Attributes:
        t: The mean difference over its standard error.
        p: From the measure's own permutations.
        p_corrected: Controls the chance of any false positive among the measures.
    """

    t: Array
    p: Array
    p_corrected: Array


def block_sizes(total: int, values_each: int) -> Iterator[int]:
    """Split resamples into blocks that bound the memory used.

    Args:
        total: The number of resamples.
        values_each: How many array elements one resample takes.

    Yields:
        The number of resamples in each block.
    """
    step = max(1, _BLOCK_VALUES // max(values_each, 1))
    for start in range(0, total, step):
        yield min(step, total - start)


def draw_counts(size: int, n: int, rng: np.random.Generator) -> Array:
    """Bootstrap samples, as how often each item is drawn.

    Args:
        size: The number of resamples.
        n: The number of items, and of draws in a resample.
        rng: The source of the draws.

    Returns:
        Resamples × items of counts. Each row sums to `n`.
    """
    draws = rng.integers(n, size=(size, n)) + n * np.arange(size)[:, None]
    return np.bincount(draws.ravel(), minlength=size * n).reshape(size, n)


def count_at_least(null: Array, observed: Array | float) -> Array:
    """How many resamples reach the observed value. A tie counts even when rounding has broken it.

    Args:
        null: Resamples × … of a statistic, in any unit.
        observed: The statistic of the data, in the same unit. It broadcasts with one resample.

    Returns:
        The counts, in the shape that one resample and `observed` broadcast to.
    """
    return np.asarray((null >= observed - 1e-10 * np.abs(observed)).sum(axis=0))


def shuffles(values: Array, count: int, rng: np.random.Generator) -> Array:
    """Copies of a vector, each in a random order of its own.

    Args:
        values: The vector, in any unit.
        count: The number of copies.
        rng: The source of the orders.

    Returns:
        Copies × values, in the same unit.
    """
    return rng.permuted(np.tile(values, (count, 1)), axis=1)


def in_blocks(draw: Callable[[int], Array], total: int, values_each: int) -> Array:
    """Resample a statistic, a block at a time so that the memory has a bound.

    Args:
        draw: From a number of resamples to resamples × … of the statistic.
        total: The number of resamples in all.
        values_each: How many array elements one resample takes while it is drawn.

    Returns:
        `total` × … of the statistic, in its unit.
    """
    return np.concatenate([draw(size) for size in block_sizes(total, values_each)])


def tail_p(null: Array, observed: Array | float) -> Array:
    """The upper-tail p. The data count as one more resample.

    Args:
        null: Resamples × … of a statistic, in any unit.
        observed: The statistic of the data, in the same unit. It broadcasts with one resample.

    Returns:
        The p, in the shape that one resample and `observed` broadcast to.
    """
    return np.asarray((1 + count_at_least(null, observed)) / (1 + len(null)))


def paired_max_test(
    differences: Array,
    n_permutations: int,
    rng: np.random.Generator,
    alternative: Literal["two-sided", "greater"] = "two-sided",
) -> MaxTest:
    """Test mean differences against 0, by flipping the signs of whole rows.

    Args:
        differences: Units (such as subjects) × measures, each on any scale; NaN where missing.
        n_permutations: The number of random flips.
        rng: The source of the signs.
        alternative: Whether a mean on either side of 0 counts, or only one above it.

    Returns:
        Each measure's t, p and corrected p.
    """
    n_units = len(differences)
    n = np.isfinite(differences).sum(axis=0)
    filled = np.nan_to_num(differences)
    squares = (filled**2).sum(axis=0)

    def t_values(signs: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = signs @ filled / n
            mean_square = squares / n
            variance_of_mean = (mean_square - mean**2) / (n - 1)
            return _ratio(mean, variance_of_mean, scale=mean_square, valid=n > 1)

    def draw(size: int) -> Array:
        return rng.choice([-1.0, 1.0], (size, n_units))

    return _max_test(t_values, np.ones(n_units), draw, n_permutations, alternative)


def _ratio(effect: Array, variance: Array, scale: Array, valid: Array) -> Array:
    """effect / sqrt(variance), kept finite where all units agree exactly."""
    least_variance = np.maximum(1e-12 * scale, np.finfo(float).tiny)
    return np.where(valid, effect / np.sqrt(np.maximum(variance, least_variance)), np.nan)


def _max_test(
    t_values: Callable[[Array], Array],
    design: Array,
    draw: Callable[[int], Array],
    n_permutations: int,
    alternative: str,
) -> MaxTest:
    """`t_values` takes rows like the data's `design`, and `draw(size)` makes random ones."""

    def extremeness(t: Array) -> Array:
        return np.abs(t) if alternative == "two-sided" else t

    t = t_values(design[None])[0]
    tested = np.isfinite(t)
    observed = extremeness(t[tested])
    # Row 0 is against each measure's own null, and row 1 against the largest. The data count once.
    counts = np.ones((2, len(observed)))
    totals = np.ones((2, len(observed)))
    for size in block_sizes(n_permutations, max(len(t), len(design))):
        null = extremeness(t_values(draw(size))[:, tested])
        # With missing values, a shuffle can leave a measure undefined. It then does not count.
        largest = np.fmax.reduce(null, axis=1, keepdims=True, initial=-np.inf)
        for row, reference in enumerate((null, largest)):
            counts[row] += count_at_least(reference, observed)
            totals[row] += np.isfinite(reference).sum(axis=0)
    p = np.full((2, len(t)), np.nan)
    p[:, tested] = counts / totals
    return MaxTest(t, p[0], np.maximum(p[0], p[1]))
