"""The Boltzmann (logistic) psychometric curve."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit, logit

from rhythmlab.arrays import Array


@dataclass(frozen=True)
class Boltzmann:
    """P(detect) = 1 / (1 + exp(−(intercept + slope · amplitude))).

    Attributes:
        intercept: The log odds of detection at an amplitude of 0.
        slope: Their rise per unit of the stimulus's amplitude.
    """

    intercept: float
    slope: float

    def probability(self, amplitude: Array) -> Array:
        """The chance of detecting a stimulus.

        Args:
            amplitude: Amplitudes of any shape, in the unit that the curve was fitted in.

        Returns:
            A chance from 0 to 1 for each.
        """
        return np.asarray(expit(self.intercept + self.slope * amplitude))

    def amplitude_at(self, probability: float) -> float:
        """The amplitude that is detected this often.

        Args:
            probability: The chance of detection, from 0 to 1.

        Returns:
            The amplitude, in the unit that the curve was fitted in. It is infinite if detection
            does not rise with amplitude.
        """
        if self.slope > 0:
            return float((logit(probability) - self.intercept) / self.slope)
        return np.inf


def fit_boltzmann(amplitude: Array, detected: Array) -> Boltzmann:
    """Fit the curve by maximum likelihood.

    Args:
        amplitude: A vector of each trial's stimulus amplitude, in any unit.
        detected: A vector of whether each trial's stimulus was detected.

    Returns:
        The curve, for amplitudes in that unit.
    """
    scale = np.abs(amplitude).max()
    design = np.column_stack([np.ones(len(amplitude)), amplitude / scale])
    sign = np.where(detected, 1.0, -1.0)

    def cost(weights: Array) -> tuple[float, Array]:
        """The negative log likelihood, and its gradient."""
        margin = sign * (design @ weights)
        return -log_expit(margin).sum(), -(sign * expit(-margin)) @ design

    intercept, slope = minimize(cost, np.zeros(2), jac=True).x
    return Boltzmann(float(intercept), float(slope / scale))
