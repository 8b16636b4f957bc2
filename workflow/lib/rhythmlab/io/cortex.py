"""The template cortex that ships with nilearn, and coordinates on it."""

from functools import cache

import numpy as np

from rhythmlab.arrays import Array


@cache
def template_cortex(hemisphere: str) -> tuple[Array, Array]:
    """The vertices in MNI millimetres, and the triangles, of fsaverage5's `left` or `right` pia."""
    from nilearn.datasets import load_fsaverage

    mesh = load_fsaverage("fsaverage5")["pial"].parts[hemisphere]
    return np.asarray(mesh.coordinates, dtype=float), np.asarray(mesh.faces)


def talairach_to_mni(positions_mm: Array) -> Array:
    """The inverse of Brett's mni2tal: a pitch of 0.05 rad, and a zoom that differs below z = 0."""
    cosine, sine = np.cos(0.05), np.sin(0.05)
    unpitched = positions_mm @ np.array([[1, 0, 0], [0, cosine, sine], [0, -sine, cosine]])
    return np.asarray(
        unpitched / np.where(unpitched[:, 2:] < 0, [0.99, 0.97, 0.84], [0.99, 0.97, 0.92])
    )
