"""Independent components, for removing artefacts that channels share."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Array

_MOST_ITERATIONS = 500


@dataclass(frozen=True)
class Components:
    """Independent components, in order of falling variance. Each source has unit variance.

    Attributes:
        mixing: Channels × components, in the data's unit.
        unmixing: Components × channels, in the inverse of the data's unit.
        kurtosis: Each source's excess kurtosis, which is 0 for a Gaussian.
        converged: Whether the fit ended before its limit of iterations.
    """

    mixing: Array
    unmixing: Array
    kurtosis: Array
    converged: bool

    @property
    def variance_share(self) -> Array:
        """Each component's share of the variance, from 0 to 1."""
        return np.asarray((self.mixing**2).sum(axis=0) / (self.mixing**2).sum())

    def cleaning_matrix(self, removed: Sequence[int]) -> Array:
        """The matrix that takes components out of the data.

        Args:
            removed: The indices of those components.

        Returns:
            Channels × channels, with no unit, to multiply channels × samples from the left.
        """
        picks = list(removed)
        return np.asarray(np.eye(len(self.mixing)) - self.mixing[:, picks] @ self.unmixing[picks])


def fit_ica(data: Array) -> Components:
    """Fit FastICA.

    Args:
        data: Channels × samples, all in one unit.

    Returns:
        As many components as the data's rank.
    """
    from sklearn.decomposition import FastICA
    from sklearn.exceptions import ConvergenceWarning

    scale = data.std()
    variances = np.linalg.eigvalsh(np.cov(data / scale))
    rank = int((variances > 1e-10 * variances.max()).sum())
    # A fixed start: people list components by number, and the numbers must not move with the seed.
    model = FastICA(rank, whiten="unit-variance", max_iter=_MOST_ITERATIONS, random_state=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        sources = model.fit_transform(data.T / scale)
    order = np.argsort(-(model.mixing_**2).sum(axis=0))
    # A component's sign is arbitrary, so each is made positive on its strongest channel.
    strongest_channel = np.abs(model.mixing_).argmax(axis=0)
    sign = np.sign(model.mixing_[strongest_channel, np.arange(rank)])
    return Components(
        mixing=(model.mixing_ * sign * scale)[:, order],
        unmixing=(model.components_ * sign[:, None] / scale)[order],
        kurtosis=((sources**4).mean(axis=0) - 3)[order],
        converged=bool(model.n_iter_ < _MOST_ITERATIONS),
    )
