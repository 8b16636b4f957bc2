"""The template cortex that ships with nilearn, a subject's own, and coordinates on them."""

import warnings
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.tables.sheet import surface_files


@cache
def template_cortex(hemisphere: str) -> tuple[Array, Array]:
    """The vertices in MNI millimetres, and the triangles, of fsaverage5's `left` or `right` pia."""
    from nilearn.datasets import load_fsaverage

    mesh = load_fsaverage("fsaverage5")["pial"].parts[hemisphere]
    return np.asarray(mesh.coordinates, dtype=float), np.asarray(mesh.faces)


@lru_cache(2)
def subject_cortex(folder: Path, hemisphere: str) -> tuple[Array, Array, Array]:
    """A FreeSurfer subject's pia: vertices in its surface RAS, triangles, and that space's origin.

    The origin is in the scanner's millimetres, and NaN if the file does not say.
    """
    from nibabel.freesurfer import read_geometry

    left_path, right_path = surface_files(str(folder))
    path = right_path if hemisphere == "right" else left_path
    try:
        with warnings.catch_warnings(action="ignore"):
            vertices, triangles, volume = read_geometry(path, read_metadata=True)
    except (ValueError, OSError, IndexError) as error:
        raise InputError(
            f"{path}: is not a FreeSurfer surface ({error}). Check the sheet's `freesurfer`."
        ) from error
    return (
        np.asarray(vertices, float),
        np.asarray(triangles, int),
        np.asarray(volume.get("cras", [np.nan] * 3), float),
    )


def talairach_to_mni(positions_mm: Array) -> Array:
    """The inverse of Brett's mni2tal: a pitch of 0.05 rad, and a zoom that differs below z = 0."""
    cosine, sine = np.cos(0.05), np.sin(0.05)
    unpitched = positions_mm @ np.array([[1, 0, 0], [0, cosine, sine], [0, -sine, cosine]])
    zoom = np.where(unpitched[:, 2:] < 0, [0.99, 0.97, 0.84], [0.99, 0.97, 0.92])
    return np.asarray(unpitched / zoom)
