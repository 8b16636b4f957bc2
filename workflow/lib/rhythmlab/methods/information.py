"""How much spike counts tell of a label, within strata, less what they would by chance."""

from functools import partial

import numpy as np
from scipy.special import gammaln, xlogy

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p


class Design:
    """Each trial's label and stratum. Results are means over the strata that can be tested.

    `values` always have trials as their last axis. With no such stratum, results are NaN.
    """

    def __init__(self, labels: Array, strata: Array) -> None:
        self._strata: list[tuple[Array, Array]] = []
        for stratum in np.unique(strata):
            trials = np.flatnonzero(strata == stratum)
            members = labels[trials, None] == np.unique(labels[trials])
            if 1 < members.shape[1] < len(trials):
                self._strata.append((trials, members.astype(float)))

    def explained_variance(self, values: Array) -> Array:
        """That of a one-way ANOVA, less its exact mean under permutation, (k − 1)/(n − 1)."""
        results = []
        for trials, members in self._strata:
            scaled, varies = _standardised(values[..., trials])
            n, k = members.shape
            share = ((scaled @ members) ** 2 / members.sum(axis=0)).sum(axis=-1)
            results.append(share - varies * (k - 1) / (n - 1))
        return self._mean(results, values)

    def permutation_p(self, values: Array, n_permutations: int, rng: np.random.Generator) -> Array:
        """For measures × trials: the chance of as much explained variance with shuffled labels."""
        if not self._strata:
            return np.full(len(values), np.nan)

        def draw(scaled: Array, weights: Array, size: int) -> Array:
            order = shuffles(np.arange(len(weights)), size, rng)
            return np.asarray(sum((column[order] @ scaled.T) ** 2 for column in weights.T))

        observed, null = np.zeros(len(values)), np.zeros((n_permutations, len(values)))
        for trials, members in self._strata:
            scaled = _standardised(values[:, trials])[0]
            weights = members / members.sum(axis=0) ** 0.5
            observed += ((scaled @ weights) ** 2).sum(axis=1)
            null += in_blocks(partial(draw, scaled, weights), n_permutations, weights.size)
        return tail_p(null, observed)

    def mutual_information(self, counts: Array) -> Array:
        """In bits, less its exact mean under permutation, which is hypergeometric."""
        results = []
        for trials, members in self._strata:
            own, n = counts[..., trials], len(trials)
            joint = (own[..., None, :] == np.unique(own)[:, None]) @ members
            by_count, by_label = joint.sum(axis=-1, keepdims=True), members.sum(axis=0)
            found = xlogy(joint, joint * n / np.maximum(by_count * by_label, 1)) / n
            chance = _chance_information(n, by_label)[by_count[..., 0].astype(int)]
            results.append((found.sum(axis=(-2, -1)) - chance.sum(axis=-1)) / np.log(2))
        return self._mean(results, counts)

    @staticmethod
    def _mean(results: list[Array], values: Array) -> Array:
        return (
            np.asarray(np.mean(results, axis=0)) if results else np.full(values.shape[:-1], np.nan)
        )


def thinned_evenly(counts: Array, rng: np.random.Generator) -> Array:
    """… × bins × trials, with every bin thinned at random to the emptiest one's total."""
    fewest, thinned = counts.sum(axis=-1).min(axis=-1), np.empty_like(counts)
    for index in np.ndindex(counts.shape[:-1]):
        thinned[index] = rng.multivariate_hypergeometric(
            counts[index], fewest[index[:-1]], method="count"
        )
    return thinned


def _standardised(values: Array) -> tuple[Array, Array]:
    """Centred, with a sum of squares of 1. Constant values carry no information, and become 0."""
    centred = values - values.mean(axis=-1, keepdims=True)
    size = np.sqrt(np.einsum("...t,...t->...", centred, centred))
    varies = size > 1e-9 * np.abs(values[..., 0])
    return centred / np.where(varies, size, np.inf)[..., None], varies


def _chance_information(n: int, by_label: Array) -> Array:
    """Entry a: what a count that occurs on a of the n trials adds to the mean, in nats."""
    log_factorial = gammaln(np.arange(n + 1) + 1)

    def log_choose(total: Array | int, chosen: Array | int) -> Array:
        return np.asarray(
            log_factorial[total] - log_factorial[chosen] - log_factorial[total - chosen]
        )

    expected = np.zeros(n + 1)
    for size in by_label.astype(int):
        inside, outside = np.arange(size + 1)[:, None], np.arange(n - size + 1)
        a = inside + outside
        chance = np.exp(log_choose(size, inside) + log_choose(n - size, outside) - log_choose(n, a))
        terms = chance * xlogy(inside, inside * n / np.maximum(a * size, 1)) / n
        expected += np.bincount(a.ravel(), terms.ravel(), n + 1)
    return expected
