"""One coefficient of a linear model for many measures at once, tested by permuting residuals.

The test is Freedman and Lane's (1983), on a t whose error (HC2) allows for unequal variances. For
two groups that t is Welch's, and for a mean it is Student's.

Permuting mixes the variances, which matters far out in the tail, where a correction over many
measures looks. Flipping the residuals' signs keeps them, so the corrected p is the larger of the
two.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import block_sizes

_TINY = 1e-9


@dataclass(frozen=True)
class Coefficient:
    """Vectors with an entry per measure; NaN where its units cannot give one.

    Attributes:
        estimate: The coefficient, in the measure's unit per unit of the tested variable.
        error: Its standard error, in the same unit.
        freedom: The degrees of freedom of that error, which need not be whole.
        partial_r: The correlation with the tested variable, given the nuisance, from −1 to 1.
        t: The estimate over its error.
        p: Two-sided, from resampling.
        p_corrected: Controls the chance of any false positive among the measures.
    """

    estimate: Array
    error: Array
    freedom: Array
    partial_r: Array
    t: Array
    p: Array
    p_corrected: Array

    @property
    def margin(self) -> Array:
        """Half the 95% interval of each estimate, in its unit."""
        return np.asarray(stdtrit(self.freedom, 0.975) * self.error)


class _Summary(NamedTuple):
    """The fields of `Coefficient` that need no resampling, for the measures of one model."""

    estimate: Array
    error: Array
    freedom: Array
    partial_r: Array
    t: Array


class _Model:
    """For the measures that the same units have."""

    def __init__(self, values: Array, tested: Array, nuisance: Array) -> None:
        nuisance_basis = _basis(nuisance)
        adjusted = _residuals(tested, nuisance_basis)
        size = float(np.linalg.norm(adjusted))
        self.basis = np.column_stack([adjusted / (size or 1), nuisance_basis])
        """Units × orthonormal columns. The first is what the tested variable adds."""
        self.unexplained = 1 - (self.basis**2).sum(axis=1)
        """Each unit's 1 − leverage."""
        self.contrast = adjusted / (size**2 or 1)
        """Each unit's weight in the estimate."""
        # A unit that the model fits exactly says nothing of its own variance.
        is_alone = (self.unexplained < _TINY) & (np.abs(adjusted) > _TINY**0.5 * size)
        self.is_estimable = size > 1e-6 * np.linalg.norm(tested) and not is_alone.any()
        self.weights = self.contrast**2 / np.maximum(self.unexplained, _TINY)
        """The weight of each unit's squared residual in the estimate's variance (HC2)."""
        self.residuals = _residuals(values, nuisance_basis)
        """Units × measures: what the nuisance alone leaves."""
        self.residuals[np.abs(self.residuals) < 1e-12 * np.abs(values)] = 0

    def t_values(self, order: Array, signs: Array) -> Array:
        """Resamples × measures, from resamples × units of permutations and of signs.

        The design is moved instead of the data, which is far cheaper.
        """
        columns = self.basis.T[:, order] * signs
        weights = self.weights[order]
        fitted = columns @ self.residuals
        # The variance is Σ weight · (residual − fit)². Multiplied out, it needs no unit's fit.
        fit_terms = np.tensordot(self.basis.T * self.weights @ self.basis, fitted, 1)
        fit_terms -= (2 * weights * columns) @ self.residuals
        squares = weights @ self.residuals**2
        variance = squares + np.einsum("kbm,kbm->bm", fit_terms, fitted)
        error = np.sqrt(np.maximum(variance, 1e-12 * squares + np.finfo(float).tiny))
        return np.asarray(fitted[0] * np.linalg.norm(self.contrast) / error)

    def normal_deviates(self, absolute_t: Array) -> Array:
        """|t| as nearly normal deviates (Wallace 1959).

        On that scale, a measure which few units have does not set the maximum for all.
        """
        freedom = self._usual_freedom
        deviates = np.sqrt(freedom * np.log1p(np.minimum(absolute_t, 1e100) ** 2 / freedom))
        return np.asarray(deviates * (8 * freedom + 1) / (8 * freedom + 3))

    def _annihilator(self) -> Array:
        """Units × units: the matrix that turns values into the full model's residuals."""
        return np.asarray(np.eye(len(self.basis)) - self.basis @ self.basis.T)

    @cached_property
    def _usual_freedom(self) -> float:
        """Bell and McCaffrey's degrees of freedom, if all units have one variance."""
        spread = self.weights @ self._annihilator() ** 2 @ self.weights
        return float((self.weights @ self.unexplained) ** 2 / spread)

    def summary(self, groups: Array) -> _Summary:
        """The fit to the data as they are. `groups` labels the units that share a variance."""
        group_weights = (np.unique(groups)[:, None] == groups) * self.weights
        group_variances = group_weights @ _residuals(self.residuals, self.basis) ** 2
        with np.errstate(invalid="ignore", divide="ignore"):
            # Bell and McCaffrey's degrees of freedom in each group, combined as Satterthwaite's.
            spread = ((group_weights @ self._annihilator() ** 2) * group_weights).sum(axis=1)
            group_freedom = (group_weights @ self.unexplained) ** 2 / spread
            variance = group_variances.sum(axis=0)
            shares = group_variances / variance
            freedom = np.nan_to_num(1 / ((1 / group_freedom) @ shares**2), nan=1)
            partial_r = self.basis[:, 0] @ self.residuals / np.linalg.norm(self.residuals, axis=0)
        unmoved = np.arange(len(groups))[None]
        t = self.t_values(unmoved, np.ones(unmoved.shape))[0]
        return _Summary(self.contrast @ self.residuals, variance**0.5, freedom, partial_r, t)


class _Fit(NamedTuple):
    """A model, with the mask of the units that it has and the indices of its measures."""

    present: Array
    columns: Array
    model: _Model


def fit_coefficient(
    values: Array,
    tested: Array,
    nuisance: Array,
    groups: Array,
    n_permutations: int,
    rng: np.random.Generator,
) -> Coefficient:
    """Fit and test one variable's coefficient for every measure.

    Args:
        values: Units (such as subjects) × measures, each on any scale; NaN where one is missing.
        tested: A vector of each unit's value of the variable, on any scale. If it is constant, the
            signs of the residuals are flipped in place of permuting them.
        nuisance: Units × the model's other columns. No intercept is added.
        groups: A vector of labels. Units with one label share a variance.
        n_permutations: The number of permutations, and of flips.
        rng: The source of both.

    Returns:
        The coefficient, its error and its tests, with an entry per measure.
    """
    n_units, n_measures = values.shape
    patterns, pattern_of = np.unique(np.isfinite(values).T, axis=0, return_inverse=True)
    fits = []
    table = np.full((len(_Summary._fields), n_measures), np.nan)
    for number, present in enumerate(patterns):
        columns = np.flatnonzero(pattern_of == number)
        model = _Model(values[np.ix_(present, columns)], tested[present], nuisance[present])
        if model.is_estimable:
            fits.append(_Fit(present, columns, model))
            table[:, columns] = model.summary(groups[present])
    summary = _Summary(*table)

    # A tie counts even when rounding error has broken it.
    observed = np.abs(summary.t) * (1 - 1e-7)
    nulls = []
    if np.ptp(tested):
        nulls.append(_resample(fits, observed, n_units, n_permutations, rng, flip=False))
    nulls.append(_resample(fits, observed, n_units, n_permutations, rng, flip=True))

    def p_value(count: Array) -> Array:
        return np.where(np.isnan(observed), np.nan, (1 + count) / (1 + n_permutations))

    # The plain p is the first scheme's, and the corrected p the larger of the two schemes'.
    p = p_value(nulls[0].of_measure)
    p_corrected = p_value(np.max([null.of_largest for null in nulls], axis=0))
    return Coefficient(*summary, p, p_corrected)


class _Exceedances(NamedTuple):
    """For each measure, the number of resamples that are at least as extreme as it is."""

    of_measure: Array
    """In that same measure."""
    of_largest: Array
    """In any measure."""


def _resample(
    fits: list[_Fit],
    observed: Array,
    n_units: int,
    n_resamples: int,
    rng: np.random.Generator,
    *,
    flip: bool,
) -> _Exceedances:
    """Set each measure's `observed` |t| against residuals that are flipped, or else permuted."""
    of_measure = np.zeros(len(observed), int)
    largest_by_block = []
    for size in block_sizes(n_resamples, max(len(observed), n_units)):
        order = np.tile(np.arange(n_units), (size, 1))
        signs = np.ones((size, n_units))
        if flip:
            signs = rng.choice([-1.0, 1.0], signs.shape)
        else:
            order = rng.permuted(order, axis=1)
        largest = np.zeros(size)
        for present, columns, model in fits:
            null = np.abs(model.t_values(_among(order, present), signs[:, present]))
            of_measure[columns] += (null >= observed[columns]).sum(axis=0)
            largest = np.maximum(largest, model.normal_deviates(null.max(axis=1)))
        largest_by_block.append(largest)

    deviates = observed.copy()
    for _, columns, model in fits:
        deviates[columns] = model.normal_deviates(observed[columns])
    n_below = np.searchsorted(np.sort(np.concatenate(largest_by_block)), deviates)
    return _Exceedances(of_measure, n_resamples - n_below)


def explained_share(tested: Array, nuisance: Array) -> float:
    """How much of the tested variable the nuisance explains.

    Args:
        tested: A vector of each unit's value of the variable, on any scale.
        nuisance: Units × the model's other columns.

    Returns:
        The share of its variance, or of its mean square if it is constant. All of it is 1.
    """
    residuals = _residuals(tested, _basis(nuisance))
    return float(1 - (residuals**2).mean() / (tested.var() or (tested**2).mean()))


def _residuals(values: Array, basis: Array) -> Array:
    """What is left after projecting out the orthonormal columns of `basis`."""
    return np.asarray(values - basis @ (basis.T @ values))


def _basis(columns: Array) -> Array:
    """Orthonormal, with none for a column that repeats the others."""
    sizes = np.linalg.norm(columns, axis=0)
    scaled = columns[:, sizes > 0] / sizes[sizes > 0]
    vectors, strengths, _ = np.linalg.svd(scaled, full_matrices=False)
    return np.asarray(vectors[:, strengths > _TINY])


def _among(order: Array, present: Array) -> Array:
    """The permutations of some units that stay nearest to those of all, by skipping the others."""
    targets = order[:, present]
    while not present[targets].all():
        onward = np.take_along_axis(order, targets, axis=1)
        targets = np.where(present[targets], targets, onward)
    index_among_present = np.cumsum(present) - 1
    return np.asarray(index_among_present[targets])
