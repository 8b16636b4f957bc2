"""One coefficient of a linear model for many measures at once, tested by permuting residuals.

The test is Freedman and Lane's (1983), on a t whose error (HC2) allows for unequal variances. For
two groups that t is Welch's, and for a mean it is Student's.

Permuting mixes the variances, which matters far out in the tail, where a correction over many
measures looks. Flipping the residuals' signs keeps them, so the corrected p is the larger of the
two.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.special import stdtrit

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import block_sizes

_TINY = 1e-9


@dataclass(frozen=True)
class Coefficient:
    """An entry per measure; NaN where its units cannot give one."""

    estimate: Array
    error: Array
    freedom: Array
    partial_r: Array
    t: Array
    p: Array
    p_corrected: Array
    """Controls the chance of any false positive among the measures."""

    @property
    def margin(self) -> Array:
        """Half the 95% interval."""
        return np.asarray(stdtrit(self.freedom, 0.975) * self.error)


class _Model:
    """For the measures that the same units have."""

    def __init__(self, values: Array, tested: Array, nuisance: Array) -> None:
        reduced = _basis(nuisance)
        own = tested - reduced @ (reduced.T @ tested)
        size = float(np.linalg.norm(own))
        self.basis = np.column_stack([own / (size or 1), reduced])
        self.unexplained = 1 - (self.basis**2).sum(axis=1)
        """Each unit's 1 − leverage."""
        self.contrast = own / (size**2 or 1)
        # A unit that the model fits exactly says nothing of its own variance.
        is_alone = (self.unexplained < _TINY) & (np.abs(own) > _TINY**0.5 * size)
        self.is_estimable = size > 1e-6 * np.linalg.norm(tested) and not is_alone.any()
        self.weights = self.contrast**2 / np.maximum(self.unexplained, _TINY)
        self.rest = values - reduced @ (reduced.T @ values)
        self.rest[np.abs(self.rest) < 1e-12 * np.abs(values)] = 0

    def t_values(self, order: Array, signs: Array) -> Array:
        """Resamples × measures. The design is moved instead of the data, which is far cheaper."""
        columns, weights = self.basis.T[:, order] * signs, self.weights[order]
        fitted = columns @ self.rest
        mixed = np.tensordot(self.basis.T * self.weights @ self.basis, fitted, 1)
        mixed -= (2 * weights * columns) @ self.rest
        total = weights @ self.rest**2
        variance = total + np.einsum("kbm,kbm->bm", mixed, fitted)
        error = np.sqrt(np.maximum(variance, 1e-12 * total + np.finfo(float).tiny))
        return np.asarray(fitted[0] * np.linalg.norm(self.contrast) / error)

    def evenly(self, sizes: Array) -> Array:
        """|t| as nearly normal deviates (Wallace 1959), so that a measure which few units have does
        not set the maximum for all."""
        freedom = self._usual_freedom
        return np.asarray(
            np.sqrt(freedom * np.log1p(np.minimum(sizes, 1e100) ** 2 / freedom))
            * (8 * freedom + 1)
            / (8 * freedom + 3)
        )

    @cached_property
    def _usual_freedom(self) -> float:
        annihilator = np.eye(len(self.basis)) - self.basis @ self.basis.T
        return float(
            (self.weights @ self.unexplained) ** 2 / (self.weights @ annihilator**2 @ self.weights)
        )

    def summary(self, groups: Array) -> Array:
        """The estimate, its error, its degrees of freedom and the partial correlation."""
        annihilator = np.eye(len(groups)) - self.basis @ self.basis.T
        members = (np.unique(groups)[:, None] == groups) * self.weights
        variances = members @ (self.rest - self.basis @ (self.basis.T @ self.rest)) ** 2
        with np.errstate(invalid="ignore", divide="ignore"):
            # Bell and McCaffrey's degrees of freedom in each group, combined as Satterthwaite's.
            each = (members @ self.unexplained) ** 2 / ((members @ annihilator**2) * members).sum(
                axis=1
            )
            variance = variances.sum(axis=0)
            freedom = np.nan_to_num(1 / ((1 / each) @ (variances / variance) ** 2), nan=1)
            partial_r = self.basis[:, 0] @ self.rest / np.linalg.norm(self.rest, axis=0)
        return np.array([self.contrast @ self.rest, variance**0.5, freedom, partial_r])


def fit_coefficient(
    values: Array,
    tested: Array,
    nuisance: Array,
    groups: Array,
    n_permutations: int,
    rng: np.random.Generator,
) -> Coefficient:
    """`values` is units × measures, with NaN where one is missing, and `nuisance` units × columns.

    `groups` labels the units that share a variance. If `tested` is constant, the signs of the
    residuals are flipped in place of permuting them.
    """
    n_units, n_measures = values.shape
    patterns, pattern_of = np.unique(np.isfinite(values).T, axis=0, return_inverse=True)
    models, summary = [], np.full((5, n_measures), np.nan)
    for number, present in enumerate(patterns):
        columns = np.flatnonzero(pattern_of == number)
        model = _Model(values[np.ix_(present, columns)], tested[present], nuisance[present])
        if model.is_estimable:
            models.append((present, columns, model))
            summary[:4, columns] = model.summary(groups[present])
            as_found = np.arange(present.sum())[None]
            summary[4, columns] = model.t_values(as_found, np.ones(as_found.shape))[0]

    # A tie counts even when rounding error has broken it.
    observed, counts = np.abs(summary[4]) * (1 - 1e-7), np.ones((2, n_measures))
    largest = defaultdict(list)
    for is_flipped, size in product(
        [False, True] if np.ptp(tested) else [True],
        block_sizes(n_permutations, max(n_measures, n_units)),
    ):
        order, signs = np.tile(np.arange(n_units), (size, 1)), np.ones((size, n_units))
        if is_flipped:
            signs = rng.choice([-1.0, 1.0], signs.shape)
        else:
            order = rng.permuted(order, axis=1)
        largest[is_flipped].append(most := np.zeros(size))
        for present, columns, model in models:
            null = np.abs(model.t_values(_among(order, present), signs[:, present]))
            np.maximum(most, model.evenly(null.max(axis=1)), out=most)
            if len(largest) == 1:
                counts[0, columns] += (null >= observed[columns]).sum(axis=0)
    for _, columns, model in models:
        observed[columns] = model.evenly(observed[columns])
    below = [np.searchsorted(np.sort(np.concatenate(own)), observed) for own in largest.values()]
    counts[1] += n_permutations - np.min(below, axis=0)
    p = np.where(np.isnan(observed), np.nan, counts / (1 + n_permutations))
    return Coefficient(*summary, *p)


def explained_share(tested: Array, nuisance: Array) -> float:
    """How much of `tested` the nuisance explains: of its variance, or else of its mean square."""
    basis = _basis(nuisance)
    rest = tested - basis @ (basis.T @ tested)
    return float(1 - (rest**2).mean() / (tested.var() or (tested**2).mean()))


def _basis(columns: Array) -> Array:
    """Orthonormal, with none for a column that repeats the others."""
    sizes = np.linalg.norm(columns, axis=0)
    vectors, strengths, _ = np.linalg.svd(columns[:, sizes > 0] / sizes[sizes > 0], False)
    return np.asarray(vectors[:, strengths > _TINY])


def _among(order: Array, present: Array) -> Array:
    """The permutations of some units that stay nearest to those of all, by skipping the others."""
    targets = order[:, present]
    while not (is_there := present[targets]).all():
        targets = np.where(is_there, targets, np.take_along_axis(order, targets, axis=1))
    return np.asarray((np.cumsum(present) - 1)[targets])
