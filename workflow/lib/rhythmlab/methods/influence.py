"""Whether a few epochs or trials carry an estimate.

An estimate is given as `terms`, one for each epoch or trial (a "unit"), and a function of their
sum. Any set of units can then be left out by a subtraction.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from rhythmlab.arrays import Array

Estimator: TypeAlias = Callable[[Array], Array]
"""From several sums of terms, along a first axis, to the estimate from each."""

_MOST_UNITS = 8
_MOST_SHARE = 0.05
_FEWEST_UNITS = 10
_ERRORS = 4.0
"""A change counts if it is this many jackknife errors of what is left."""
_LOUD_ERRORS = 4.0
_LEAST_LOUD = 2.0
"""Times the lower quartile's power. The spread of a few units alone is too rough a yardstick."""
_ROUGH_SHARE = 0.5
"""Of the change that counts. Units that pull together do more than the sum of each alone."""


@dataclass(frozen=True)
class Influential:
    units: list[int]
    value: float
    without: float

    @property
    def change(self) -> float:
        return abs(self.without - self.value)


class _Removal(NamedTuple):
    unit: int
    without: float
    """The estimate once this unit and all before it are gone."""
    clearness: float
    """The change so far, over the least one that counts."""


def mean_length(sums: Array) -> Array:
    """The estimator of a mean's size, such as a rate or a phase-locking value.

    Args:
        sums: Sums × (of the real or complex values, and of their weights).
    """
    return np.asarray(np.abs(sums[:, 0]) / sums[:, 1].real)


def find_influential(terms: Array, estimate: Estimator, least_change: float) -> Influential | None:
    """The fewest units without which the estimate is clearly another, if there are such.

    Units go one at a time, always the one that pulls hardest in one direction, up to 5% of them
    and at most 8. The change must exceed four jackknife errors of what is left.

    Args:
        terms: Units × anything, in any unit.
        estimate: From sums × that same shape to one value for each sum.
        least_change: The smallest change that matters, in the unit of the estimate.
    """
    if len(terms) < _FEWEST_UNITS:
        return None
    # The units are the one long axis, so loops should run along it.
    terms = np.asfortranarray(terms)
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(estimate(terms.sum(axis=0)[None])[0])
        either_way = [_strip(terms, estimate, value, sign, least_change) for sign in (1, -1)]
    return max(filter(None, either_way), key=lambda found: found.change, default=None)


def is_loud(power: Array) -> Array:
    """The units far above the quieter half, which is a yardstick while under half are loud.

    Args:
        power: One mean square for each unit, in any unit.
    """
    roots = np.cbrt(power)  # close to normal, for a mean of squares
    low, middle, high = np.quantile(roots, [0.05, 0.25, 0.35])
    limit = middle + (0.7 + _LOUD_ERRORS) * (high - low) / 1.26
    return np.asarray(roots > max(limit, middle * np.cbrt(_LEAST_LOUD)))


def loud_where_used(power: Array, is_used: Array) -> Array:
    """`is_loud` for each of several signals, among the units that it has.

    Args:
        power: Units × signals of mean squares, in any unit.
        is_used: Units × signals, of whether each counts.
    """
    loud = np.zeros(is_used.shape, bool)
    for signal in np.flatnonzero(is_used.any(axis=0)):
        used = is_used[:, signal]
        loud[used, signal] = is_loud(power[used, signal])
    return loud


def find_loud_influential(
    terms: Array, estimate: Estimator, least_change: float, loud: Array
) -> Influential | None:
    """As `find_influential`, for the loud units all together, however many they are.

    Args:
        terms: Units × anything, in any unit.
        estimate: From sums × that same shape to one value for each sum.
        least_change: The smallest change that matters, in the unit of the estimate.
        loud: For each unit, whether it is loud.
    """
    rest = terms[~loud]
    if len(rest) < _FEWEST_UNITS or not loud.any():
        return None
    with np.errstate(divide="ignore", invalid="ignore"):
        value, without = estimate(np.array([terms.sum(axis=0), rest.sum(axis=0)]))
        error = estimate(rest.sum(axis=0) - rest).std() * np.sqrt(len(rest) - 1)
    if abs(without - value) > max(least_change, _ERRORS * error):
        return Influential(np.flatnonzero(loud).tolist(), float(value), float(without))
    return None


def may_be_influenced(terms: Array, estimate: Estimator, least_change: float, loud: Array) -> Array:
    """Which of many estimates are worth the two searches above. This takes one pass over them all.

    Args:
        terms: Units × estimates × anything, in any unit. A unit that does not count has zeros.
        estimate: As above, and it must also take units × estimates of sums.
        least_change: The smallest change that matters, in the unit of the estimate.
        loud: Units × estimates, of whether each is loud.
    """
    n_units, n_estimates = loud.shape
    if n_units < _FEWEST_UNITS:
        return np.zeros(n_estimates, bool)
    most = _most_removed(n_units)
    total = terms.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        values = estimate(total)
        without_loud = estimate(np.einsum("ue,ue...->e...", (~loud).astype(terms.dtype), terms))
        is_suspect = np.abs(without_loud - values) > least_change
        changes = np.sort(estimate(total - terms) - values, axis=0)
        for ordered in (changes, changes[::-1]):
            pull = np.abs(ordered[:most].sum(axis=0))
            error = ordered[most:].std(axis=0) * np.sqrt(n_units - most - 1)
            is_suspect |= pull > _ROUGH_SHARE * np.maximum(least_change, _ERRORS * error)
    return np.asarray(is_suspect)


def _most_removed(n_units: int) -> int:
    return int(np.clip(_MOST_SHARE * n_units, 1, _MOST_UNITS))


def _strip(
    terms: Array, estimate: Estimator, value: float, sign: int, least_change: float
) -> Influential | None:
    """Remove the units that move the estimate most in the direction of `sign`, one by one."""
    is_left = np.ones(len(terms), bool)
    removals: list[_Removal] = []
    without_each = estimate(terms.sum(axis=0) - terms)
    for _ in range(_most_removed(len(terms))):
        if not np.isfinite(without_each).all():
            break
        unit = int(np.flatnonzero(is_left)[(sign * without_each).argmax()])
        is_left[unit] = False
        # Summed afresh, since taking away a huge artefact would leave its rounding error behind.
        total = np.einsum("u,u...->...", is_left, terms)
        sums = total - terms
        sums[unit] = total
        estimates = estimate(sums)
        without = float(estimates[unit])
        without_each = estimates[is_left]
        errors = _ERRORS * float(without_each.std()) * np.sqrt(len(without_each) - 1)
        removals.append(_Removal(unit, without, abs(without - value) / max(least_change, errors)))
    clearest = max((removal.clearness for removal in removals), default=0)
    if not clearest > 1:
        return None
    # Ordinary units go on adding a little each, so stop once most of the change is there.
    enough = max(1, 0.7 * clearest)
    last = next(number for number, removal in enumerate(removals) if removal.clearness > enough)
    units = sorted(removal.unit for removal in removals[: last + 1])
    return Influential(units, value, removals[last].without)
