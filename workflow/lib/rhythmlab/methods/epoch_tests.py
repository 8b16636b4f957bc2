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
    """One measure in two conditions.

    Attributes:
        first: The measure in the first condition: |C|, or power in the unit that it was given in.
        second: The same in the second condition.
        ratio: The first over the second.
        ci_low: The low end of the ratio's 95% bootstrap interval.
        ci_high: Its high end.
        p: Two-sided, from permuting the epochs between the conditions.
    """

    first: float
    second: float
    ratio: float
    ci_low: float
    ci_high: float
    p: float


def shuffled_coherence_p(
    x: Array, y: Array, n_permutations: int, rng: np.random.Generator
) -> float:
    """Test the coherence by pairing the epochs at random.

    Args:
        x: Epochs × tapers of complex spectra at one frequency, in any unit.
        y: The same shape, for the other signal, in any unit.
        n_permutations: The number of random pairings.
        rng: The source of the pairings.

    Returns:
        The chance of at least this coherence.
    """

    def draw(size: int) -> Array:
        paired = x[shuffles(np.arange(len(x)), size, rng)].reshape(size, -1)
        return np.asarray(np.abs(paired @ y.conj().ravel()))

    return float(tail_p(in_blocks(draw, n_permutations, x.size), np.abs(np.vdot(y, x))))


def aligned_products(x: Array, y: Array) -> Array:
    """Each epoch's powers and cross-spectrum, on a scale that conditions share.

    Mean powers are scaled to 1 and the mean phase is turned to 0. Conditions that differ only in
    amplitude or phase then have exchangeable epochs.

    Args:
        x: Epochs × tapers of complex spectra at one frequency, in any unit.
        y: The same shape, for the other signal, in any unit.

    Returns:
        Epochs × (power of x, power of y, real and imaginary cross-spectrum), with no unit.
    """
    xx = (np.abs(x) ** 2).mean(axis=1)
    yy = (np.abs(y) ** 2).mean(axis=1)
    xy = (x * y.conj()).mean(axis=1)
    xy = xy * np.exp(-1j * np.angle(xy.mean())) / np.sqrt(xx.mean() * yy.mean())
    return np.column_stack([xx / xx.mean(), yy / yy.mean(), xy.real, xy.imag])


def compare_coherence(
    units: Sequence[tuple[Array, Array]], n_tapers: int, n_resamples: int, rng: np.random.Generator
) -> Ratio:
    """Compare debiased |C| between two conditions, as the mean over units such as subjects.

    Args:
        units: For each unit, the `aligned_products` (epochs × 4) of the two conditions.
        n_tapers: The number of tapers in an epoch.
        n_resamples: The number of permutations, and of bootstrap samples.
        rng: The source of both.

    Returns:
        The two magnitudes, from 0 to 1, and their ratio with its interval and p.
    """

    def magnitude(sums: Array, n_epochs: int) -> Array:
        plain = np.hypot(sums[:, 2], sums[:, 3]) / np.sqrt(sums[:, 0] * sums[:, 1])
        return debiased_magnitude(plain, n_epochs * n_tapers)

    observed, permuted, bootstrapped = _resample(units, n_resamples, rng, magnitude)
    return _ratio(observed, permuted, bootstrapped)


def compare_power(
    units: Sequence[tuple[Array, Array]], n_resamples: int, rng: np.random.Generator
) -> Ratio:
    """Compare mean power between two conditions, as the geometric mean over units such as subjects.

    Args:
        units: For each unit, two vectors: the epochs' powers in each condition, on a linear scale.
        n_resamples: The number of permutations, and of bootstrap samples.
        rng: The source of both.

    Returns:
        The two powers, on the scale given, and their ratio with its interval and p.
    """

    def log_mean(sums: Array, n_epochs: int) -> Array:
        return np.asarray(np.log(sums[:, 0] / n_epochs))

    columns = [(first[:, None], second[:, None]) for first, second in units]
    observed, permuted, bootstrapped = _resample(columns, n_resamples, rng, log_mean)
    return _ratio(np.exp(observed), np.exp(permuted), np.exp(bootstrapped))


def _resample(
    units: Sequence[tuple[Array, Array]],
    n_resamples: int,
    rng: np.random.Generator,
    measure: Callable[[Array, int], Array],
) -> tuple[Array, Array, Array]:
    """Sides × resamples of the mean measure: observed, permuted and bootstrapped within units."""

    def draw(sides: tuple[Array, Array], size: int) -> Array:
        """Resamples × (permuted, bootstrapped) × sides."""
        first, second = sides
        pooled = np.concatenate(sides)
        in_first = shuffles((np.arange(len(pooled)) < len(first)).astype(float), size, rng)
        permuted = [
            measure(in_first @ pooled, len(first)),
            measure((1 - in_first) @ pooled, len(second)),
        ]
        bootstrapped = [
            measure(draw_counts(size, len(side), rng) @ side, len(side)) for side in sides
        ]
        return np.transpose(permuted + bootstrapped).reshape(size, 2, 2)

    observed = np.zeros((2, 1))
    drawn = np.zeros((n_resamples, 2, 2))
    for sides in units:
        observed += [measure(side.sum(axis=0, keepdims=True), len(side)) for side in sides]
        n_epochs = len(sides[0]) + len(sides[1])
        drawn += in_blocks(partial(draw, sides), n_resamples, n_epochs)
    return observed / len(units), drawn[:, 0].T / len(units), drawn[:, 1].T / len(units)


def _ratio(observed: Array, permuted: Array, bootstrapped: Array) -> Ratio:
    first, second = observed[:, 0]
    null = permuted[0] - permuted[1]
    # Unequal counts make the null lopsided, so each tail is counted on its own.
    tail = min(float(tail_p(sign * null, sign * (first - second))) for sign in (1, -1))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = first / second
        ratios = bootstrapped[0] / bootstrapped[1]
    # 0/0 could be anything, so it counts against both ends.
    low = np.quantile(np.where(np.isnan(ratios), 0, ratios), 0.025, method="lower")
    high = np.quantile(np.where(np.isnan(ratios), np.inf, ratios), 0.975, method="higher")
    return Ratio(
        float(first), float(second), float(ratio), float(low), float(high), min(1.0, 2 * tail)
    )


def magnitude_by_epoch(products: Array, n_tapers: int) -> Array:
    """Each epoch's pull on debiased |C|.

    Args:
        products: Epochs × 4, from `aligned_products`.
        n_tapers: The number of tapers in an epoch.

    Returns:
        A value for each epoch, with no unit. Their mean is the debiased |C|.
    """
    plain = products[:, 2].mean()
    pull = products[:, 2] - plain * products[:, :2].mean(axis=1)
    return np.asarray(pull + debiased_magnitude(plain, len(products) * n_tapers))
