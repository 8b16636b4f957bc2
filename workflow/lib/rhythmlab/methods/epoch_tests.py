"""Tests of coherence at one frequency that move whole epochs, and so keep their tapers together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.multitaper import debiased_magnitude
from rhythmlab.methods.permutation import draw_counts, in_blocks, shuffles, tail_p


@dataclass(frozen=True)
class Ratio:
    """First over second, with a 95% bootstrap interval and a two-sided permutation p."""

    first: float
    second: float
    ratio: float
    ci_low: float
    ci_high: float
    p: float


def shuffled_coherence_p(
    x: Array, y: Array, n_permutations: int, rng: np.random.Generator
) -> float:
    """From epochs × tapers: the chance of this coherence when the epochs are paired at random."""

    def draw(size: int) -> Array:
        paired = x[shuffles(np.arange(len(x)), size, rng)].reshape(size, -1)
        return np.asarray(np.abs(paired @ y.conj().ravel()))

    return float(tail_p(in_blocks(draw, n_permutations, x.size), np.abs(np.vdot(y, x))))


def aligned_products(x: Array, y: Array) -> Array:
    """Epochs × (power of x, power of y, real and imaginary cross-spectrum), from epochs × tapers.

    Mean powers are scaled to 1 and the mean phase is turned to 0. Conditions that differ only in
    amplitude or phase then have exchangeable epochs.
    """
    xx = (np.abs(x) ** 2).mean(axis=1)
    yy = (np.abs(y) ** 2).mean(axis=1)
    xy = (x * y.conj()).mean(axis=1)
    xy = xy * np.exp(-1j * np.angle(xy.mean())) / np.sqrt(xx.mean() * yy.mean())
    return np.column_stack([xx / xx.mean(), yy / yy.mean(), xy.real, xy.imag])


def compare_coherence(
    units: Sequence[tuple[Array, Array]], n_tapers: int, n_resamples: int, rng: np.random.Generator
) -> Ratio:
    """Debiased |C|, as the mean over units. Each unit has two sets of `aligned_products`."""

    def magnitude(sums: Array, n_epochs: int) -> Array:
        plain = np.hypot(sums[:, 2], sums[:, 3]) / np.sqrt(sums[:, 0] * sums[:, 1])
        return debiased_magnitude(plain, n_epochs * n_tapers)

    observed, permuted, bootstrapped = _resample(units, n_resamples, rng, magnitude)
    return _ratio(observed, permuted, bootstrapped)


def compare_power(
    units: Sequence[tuple[Array, Array]], n_resamples: int, rng: np.random.Generator
) -> Ratio:
    """Mean power, as the geometric mean over units. Each unit has two sets of epochs' powers."""
    columns = [(first[:, None], second[:, None]) for first, second in units]
    logs = _resample(columns, n_resamples, rng, lambda sums, n: np.log(sums[:, 0] / n))
    observed, permuted, bootstrapped = (np.exp(values) for values in logs)
    return _ratio(observed, permuted, bootstrapped)


def _resample(
    units: Sequence[tuple[Array, Array]],
    n_resamples: int,
    rng: np.random.Generator,
    measure: Callable[[Array, int], Array],
) -> tuple[Array, Array, Array]:
    """Sides × resamples of the mean measure: observed, permuted and bootstrapped within units."""

    def draw(sides: tuple[Array, Array], size: int) -> Array:
        """Resamples × (permuted, bootstrapped) × sides."""
        pooled = np.concatenate(sides)
        members = shuffles((np.arange(len(pooled)) < len(sides[0])).astype(float), size, rng)
        sums = [members @ pooled, (1 - members) @ pooled]
        sums += [draw_counts(size, len(side), rng) @ side for side in sides]
        found = [measure(own, len(side)) for own, side in zip(sums, 2 * sides, strict=True)]
        return np.transpose(found).reshape(size, 2, 2)

    observed, drawn = np.zeros((2, 1)), np.zeros((n_resamples, 2, 2))
    for sides in units:
        observed += [measure(side.sum(axis=0, keepdims=True), len(side)) for side in sides]
        drawn += in_blocks(partial(draw, sides), n_resamples, sum(map(len, sides)))
    return observed / len(units), drawn[:, 0].T / len(units), drawn[:, 1].T / len(units)


def _ratio(observed: Array, permuted: Array, bootstrapped: Array) -> Ratio:
    (first,), (second,) = observed
    null = permuted[0] - permuted[1]
    # Unequal counts make the null lopsided, so each tail is counted on its own.
    tail = min(float(tail_p(sign * null, sign * (first - second))) for sign in (1, -1))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio, ratios = first / second, bootstrapped[0] / bootstrapped[1]
    # 0/0 could be anything, so it counts against both ends.
    low = np.quantile(np.where(np.isnan(ratios), 0, ratios), 0.025, method="lower")
    high = np.quantile(np.where(np.isnan(ratios), np.inf, ratios), 0.975, method="higher")
    return Ratio(
        float(first), float(second), float(ratio), float(low), float(high), min(1.0, 2 * tail)
    )


def magnitude_by_epoch(products: Array, n_tapers: int) -> Array:
    """From `aligned_products`: each epoch's pull on debiased |C|, whose mean is that |C|."""
    plain = products[:, 2].mean()
    pull = products[:, 2] - plain * products[:, :2].mean(axis=1)
    return np.asarray(pull + debiased_magnitude(plain, len(products) * n_tapers))
