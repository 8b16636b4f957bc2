"""Whether a few epochs or trials carry an estimate."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array

_MOST_UNITS, _MOST_SHARE, _FEWEST_UNITS = 8, 0.05, 10
_ERRORS = 4.0
_LOUD_ERRORS = 4.0
_LEAST_LOUD = 2.0
"""Times the lower quartile's power. The spread of a few units alone is too rough a yardstick."""


@dataclass(frozen=True)
class Carriers:
    units: list[int]
    value: float
    without: float


def find_carriers(
    terms: Array, estimate: Callable[[Array], Array], least_change: float
) -> Carriers | None:
    """The fewest units without which the estimate is clearly another, if there are such.

    `terms` is units × anything, and `estimate` takes sums of them along a first axis. Units go one
    at a time, always the one that pulls hardest in one direction, up to 5% of them and at most 8.
    The change must exceed `least_change`, and four jackknife errors of what is left.
    """
    if len(terms) < _FEWEST_UNITS:
        return None
    most = int(np.clip(_MOST_SHARE * len(terms), 1, _MOST_UNITS))
    terms = np.asfortranarray(
        terms
    )  # the units are the one long axis, so loops should run along it
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(estimate(terms.sum(axis=0)[None])[0])
        found = [_strip(terms, estimate, value, sign, most, least_change) for sign in (1, -1)]
    return max(filter(None, found), key=lambda own: abs(own.without - value), default=None)


def is_loud(power: Array) -> Array:
    """The units far above the quieter half, which is a yardstick while under half are loud."""
    roots = np.cbrt(power)  # close to normal, for a mean of squares
    low, middle, high = np.quantile(roots, [0.05, 0.25, 0.35])
    limit = middle + (0.7 + _LOUD_ERRORS) * (high - low) / 1.26
    return np.asarray(roots > max(limit, middle * np.cbrt(_LEAST_LOUD)))


def find_loud_carriers(
    terms: Array, estimate: Callable[[Array], Array], least_change: float, loud: Array
) -> Carriers | None:
    """As `find_carriers`, for the `loud` units all together, however many they are."""
    rest = terms[~loud]
    if len(rest) < _FEWEST_UNITS or not loud.any():
        return None
    with np.errstate(divide="ignore", invalid="ignore"):
        value, without = estimate(np.array([terms.sum(axis=0), rest.sum(axis=0)]))
        error = estimate(rest.sum(axis=0) - rest).std() * np.sqrt(len(rest) - 1)
    if abs(without - value) > max(least_change, _ERRORS * error):
        return Carriers(np.flatnonzero(loud).tolist(), float(value), float(without))
    return None


def _strip(
    terms: Array,
    estimate: Callable[[Array], Array],
    value: float,
    sign: int,
    most: int,
    least_change: float,
) -> Carriers | None:
    is_left, steps = np.ones(len(terms), bool), []
    each = estimate(terms.sum(axis=0) - terms)
    for _ in range(most):
        if not np.isfinite(each).all():
            break
        unit = int(np.flatnonzero(is_left)[(sign * each).argmax()])
        is_left[unit] = False
        # Summed afresh, since taking away a huge artefact would leave its rounding error behind.
        total = np.einsum("u,u...->...", is_left, terms)
        sums = total - terms
        sums[unit] = total
        each = estimate(sums)
        without, each = float(each[unit]), each[is_left]
        needed = max(least_change, _ERRORS * float(each.std()) * np.sqrt(len(each) - 1))
        steps.append((unit, without, abs(without - value) / needed))
    if not steps or not (best := max(step[2] for step in steps)) > 1:
        return None
    # Ordinary units go on adding a little each, so stop once most of the change is there.
    count = 1 + next(n for n, step in enumerate(steps) if step[2] > max(1, 0.7 * best))
    return Carriers(sorted(step[0] for step in steps[:count]), value, steps[count - 1][1])
