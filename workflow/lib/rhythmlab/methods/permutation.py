"""Permutation tests of many measures at once, corrected by the maximum statistic."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rhythmlab.arrays import Array

_BLOCK_VALUES = 1 << 20


@dataclass(frozen=True)
class MaxTest:
    """An entry per measure; NaN where it has too few units."""

    t: Array
    p: Array
    p_corrected: Array
    """Controls the chance of any false positive among the measures."""


def block_sizes(total: int, values_each: int) -> Iterator[int]:
    """Split `total` resamples into blocks that bound the memory used."""
    step = max(1, _BLOCK_VALUES // max(values_each, 1))
    for start in range(0, total, step):
        yield min(step, total - start)


def draw_counts(size: int, n: int, rng: np.random.Generator) -> Array:
    """How often each of n items is drawn, in each of `size` resamples."""
    draws = rng.integers(n, size=(size, n)) + n * np.arange(size)[:, None]
    return np.bincount(draws.ravel(), minlength=size * n).reshape(size, n)


def count_at_least(null: Array, observed: Array | float) -> Array:
    """Along the first axis. A tie counts even when rounding error has broken it."""
    return np.asarray((null >= observed - 1e-10 * np.abs(observed)).sum(axis=0))


def shuffles(values: Array, count: int, rng: np.random.Generator) -> Array:
    """`count` × values, each row in an order of its own."""
    return rng.permuted(np.tile(values, (count, 1)), axis=1)


def in_blocks(draw: Callable[[int], Array], total: int, values_each: int) -> Array:
    """`total` resamples of a statistic. `draw(size)` makes one block of them."""
    return np.concatenate([draw(size) for size in block_sizes(total, values_each)])


def tail_p(null: Array, observed: Array | float) -> Array:
    """The upper tail along the first axis. The data count as one more resample."""
    return np.asarray((1 + count_at_least(null, observed)) / (1 + len(null)))


def paired_max_test(
    differences: Array,
    n_permutations: int,
    rng: np.random.Generator,
    alternative: Literal["two-sided", "greater"] = "two-sided",
) -> MaxTest:
    """Flip the signs of whole rows of units × measures. NaN marks a missing value."""
    n_units = len(differences)
    n = np.isfinite(differences).sum(axis=0)
    filled = np.nan_to_num(differences)
    squares = (filled**2).sum(axis=0)

    def t_values(signs: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = signs @ filled / n
            return _ratio(mean, (squares / n - mean**2) / (n - 1), squares / n, n > 1)

    def draw(size: int) -> Array:
        return rng.choice([-1.0, 1.0], (size, n_units))

    return _max_test(t_values, np.ones(n_units), draw, n_permutations, alternative)


def _ratio(effect: Array, variance: Array, scale: Array, valid: Array) -> Array:
    """effect / sqrt(variance), kept finite where all units agree exactly."""
    floor = np.maximum(1e-12 * scale, np.finfo(float).tiny)
    return np.where(valid, effect / np.sqrt(np.maximum(variance, floor)), np.nan)


def _max_test(
    t_values: Callable[[Array], Array],
    design: Array,
    draw: Callable[[int], Array],
    n_permutations: int,
    alternative: str,
) -> MaxTest:
    def extremeness(t: Array) -> Array:
        return np.abs(t) if alternative == "two-sided" else t

    t = t_values(design[None])[0]
    tested = np.isfinite(t)
    observed = extremeness(t[tested])
    counts, totals = np.ones((2, 2, len(observed)))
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
