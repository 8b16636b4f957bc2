"""Where standard electrodes lie on a flat drawing of the head."""

from functools import cache

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.io.electrode_names import electrode_key


def scalp_position(electrode: str) -> Array | None:
    """x to the right and y to the nose, with Cz at 0 and the ears' level at a radius of 1."""
    return _positions().get(electrode_key(electrode))


@cache
def _positions() -> dict[str, Array]:
    from mne.channels import make_standard_montage

    flat = {}
    for name, (x, y, z) in (
        make_standard_montage("spherical_1005").get_positions()["ch_pos"].items()
    ):
        radius, azimuth = np.arctan2(np.hypot(x, y), z) / (np.pi / 2), np.arctan2(y, x)
        flat[electrode_key(name)] = radius * np.array([np.cos(azimuth), np.sin(azimuth)])
    return flat
