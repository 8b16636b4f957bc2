"""How much spike counts tell of a label, within strata, less what they would by chance."""

from functools import partial

import numpy as np
from scipy.special import gammaln, xlogy

from rhythmlab.arrays import Array
from rhythmlab.methods.permutation import in_blocks, shuffles, tail_p


class Design:
    """Each trial's label and stratum. Results are means over the strata that can be tested.

    Such a stratum has two or more labels, and more trials than labels. With none, results are NaN.

    Args:
        labels: A vector of each trial's label, such as the object shown.
        strata: A vector of each trial's stratum. Labels are compared only within one.
    """

    def __init__(self, labels: Array, strata: Array) -> None:
        self._strata: list[tuple[Array, Array]] = []
        """For each: its trials' indices, and trials × labels with 1 at each trial's label."""
        for stratum in np.unique(strata):
            trials = np.flatnonzero(strata == stratum)
            members = labels[trials, None] == np.unique(labels[trials])
            if 1 < members.shape[1] < len(trials):
                self._strata.append((trials, members.astype(float)))

    def explained_variance(self, values: Array) -> Array:
        """That of a one-way ANOVA, less its exact mean under permutation.

        That mean is (labels − 1) / (trials − 1).

        Args:
            values: … × trials, in any unit.

        Returns:
            The shape of `values` without its last axis, as a share of the variance (not in
            percent). It can be negative, and is 0 for constant values.
        """
        results = []
        for trials, members in self._strata:
            scaled, varies = _standardised(values[..., trials])
            n_trials, n_labels = members.shape
            share = ((scaled @ members) ** 2 / members.sum(axis=0)).sum(axis=-1)
            chance_share = np.where(varies, (n_labels - 1) / (n_trials - 1), 0)
            results.append(share - chance_share)
        return self._mean(results, values)

    def permutation_p(self, values: Array, n_permutations: int, rng: np.random.Generator) -> Array:
        """Test the explained variance by shuffling the labels within each stratum.

        Args:
            values: Measures × trials, in any unit.
            n_permutations: The number of shuffles.
            rng: The source of the shuffles.

        Returns:
            For each measure, the chance of as much explained variance.
        """
        if not self._strata:
            return np.full(len(values), np.nan)

        def draw(scaled: Array, weights: Array, size: int) -> Array:
            order = shuffles(np.arange(len(weights)), size, rng)
            return np.asarray(sum((of_label[order] @ scaled.T) ** 2 for of_label in weights.T))

        observed = np.zeros(len(values))
        null = np.zeros((n_permutations, len(values)))
        for trials, members in self._strata:
            scaled, _ = _standardised(values[:, trials])
            weights = members / members.sum(axis=0) ** 0.5
            observed += ((scaled @ weights) ** 2).sum(axis=1)
            null += in_blocks(partial(draw, scaled, weights), n_permutations, weights.size)
        return tail_p(null, observed)

    def mutual_information(self, counts: Array) -> Array:
        """That of count and label, less its exact mean under permutation, which is hypergeometric.

        Args:
            counts: … × trials of spike counts.

        Returns:
            The shape of `counts` without its last axis, in bits. It can be negative.
        """
        results = []
        for trials, members in self._strata:
            n_trials = len(trials)
            in_stratum = counts[..., trials]
            # … × distinct counts × labels: the number of trials that have both.
            joint = (in_stratum[..., None, :] == np.unique(in_stratum)[:, None]) @ members
            by_count = joint.sum(axis=-1, keepdims=True)
            by_label = members.sum(axis=0)
            nats = xlogy(joint, joint * n_trials / np.maximum(by_count * by_label, 1)) / n_trials
            chance_nats = _chance_information(n_trials, by_label)[by_count[..., 0].astype(int)]
            results.append((nats.sum(axis=(-2, -1)) - chance_nats.sum(axis=-1)) / np.log(2))
        return self._mean(results, counts)

    @staticmethod
    def _mean(results: list[Array], values: Array) -> Array:
        if not results:
            return np.full(values.shape[:-1], np.nan)
        return np.asarray(np.mean(results, axis=0))


def thinned_evenly(counts: Array, rng: np.random.Generator) -> Array:
    """Drop spikes at random until every bin has the emptiest bin's total over trials.

    Args:
        counts: … × bins × trials of spike counts, as integers.
        rng: The source of the choice.

    Returns:
        The counts that are left, in the same shape.
    """
    fewest = counts.sum(axis=-1).min(axis=-1)
    thinned = np.empty_like(counts)
    for index in np.ndindex(counts.shape[:-1]):
        thinned[index] = rng.multivariate_hypergeometric(
            counts[index], fewest[index[:-1]], method="count"
        )
    return thinned


def _standardised(values: Array) -> tuple[Array, Array]:
    """The rows, centred and with a sum of squares of 1, and whether each varies.

    Constant values carry no information, and become 0.
    """
    centred = values - values.mean(axis=-1, keepdims=True)
    size = np.sqrt(np.einsum("...t,...t->...", centred, centred))
    varies = size > 1e-9 * np.abs(values[..., 0])
    return centred / np.where(varies, size, np.inf)[..., None], varies


def _chance_information(n: int, by_label: Array) -> Array:
    """Entry k: what a count that occurs on k of the n trials adds to the mean, in nats."""
    log_factorial = gammaln(np.arange(n + 1) + 1)

    def log_choose(total: Array | int, chosen: Array | int) -> Array:
        return np.asarray(
            log_factorial[total] - log_factorial[chosen] - log_factorial[total - chosen]
        )

    expected = np.zeros(n + 1)
    for size in by_label.astype(int):
        # How often the count occurs on this label's trials, and on the others.
        inside = np.arange(size + 1)[:, None]
        outside = np.arange(n - size + 1)
        overall = inside + outside
        log_ways = log_choose(size, inside) + log_choose(n - size, outside)
        chance = np.exp(log_ways - log_choose(n, overall))
        terms = chance * xlogy(inside, inside * n / np.maximum(overall * size, 1)) / n
        expected += np.bincount(overall.ravel(), weights=terms.ravel(), minlength=n + 1)
    return expected
