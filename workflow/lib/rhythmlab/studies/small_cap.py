"""A cap of twelve electrodes, for the simulators that plant a focus."""

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.preparation.positions import scalp_position

CAP = ("F3", "Fz", "F4", "T7", "C3", "Cz", "C4", "T8", "P3", "Pz", "P4", "Oz")
FLAWED = ("Cz", "C4", "F3")
"""Flaws are planted on these."""
_SPREAD = 0.22


def field_of(electrode: str) -> Array:
    """A column: how strongly each electrode picks up a source under this one."""
    places = np.array([scalp_position(name) for name in CAP])
    distances = np.linalg.norm(places - places[CAP.index(electrode)], axis=1, keepdims=True)
    return np.asarray(np.exp(-0.5 * (distances / _SPREAD) ** 2))
