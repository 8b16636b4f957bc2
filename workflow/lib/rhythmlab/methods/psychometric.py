"""The Boltzmann (logistic) psychometric curve."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit, logit

from rhythmlab.arrays import Array


@dataclass(frozen=True)
class Boltzmann:
    """P(detect) = 1 / (1 + exp(−(intercept + slope · amplitude)))."""

    intercept: float
    slope: float

    def probability(self, amplitude: Array) -> Array:
        return np.asarray(expit(self.intercept + self.slope * amplitude))

    def amplitude_at(self, probability: float) -> float:
        """Infinite if detection does not rise with amplitude."""
        return (
            float((logit(probability) - self.intercept) / self.slope) if self.slope > 0 else np.inf
        )


def fit_boltzmann(amplitude: Array, detected: Array) -> Boltzmann:
    """By maximum likelihood."""
    scale = np.abs(amplitude).max()
    design = np.column_stack([np.ones(len(amplitude)), amplitude / scale])
    sign = np.where(detected, 1.0, -1.0)

    def cost(weights: Array) -> tuple[float, Array]:
        margin = sign * (design @ weights)
        return -log_expit(margin).sum(), -(sign * expit(-margin)) @ design

    intercept, slope = minimize(cost, np.zeros(2), jac=True).x
    return Boltzmann(float(intercept), float(slope / scale))
