"""The surface Laplacian by spherical splines (Perrin et al. 1989), as MNE computes it."""

import numpy as np

from rhythmlab.arrays import Array


def fit_sphere(points: Array) -> tuple[Array, float]:
    """The least-squares sphere through electrodes × (x, y, z): its centre and radius.

    Both are in the unit of the points, and NaN if those lie in one plane.
    """
    terms = np.column_stack([2 * points, np.ones(len(points))])
    if np.linalg.matrix_rank(terms) < 4:
        return np.full(3, np.nan), np.nan
    solution = np.linalg.lstsq(terms, (points**2).sum(axis=1))[0]
    centre = solution[:3]
    return centre, float(np.sqrt(solution[3] + centre @ centre))


def laplacian_weights(points_m: Array, radius_m: float) -> Array:
    """The matrix, electrodes × electrodes, that turns potentials in V into source density in V/m².

    Args:
        points_m: Electrodes × (x, y, z), in metres from the centre of the head.
        radius_m: The head's radius, in metres.
    """
    import mne

    names = [str(number) for number in range(len(points_m))]
    positions = dict(zip(names, points_m, strict=True))
    info = mne.create_info(names, 1.0, "eeg")
    info.set_montage(mne.channels.make_dig_montage(positions, coord_frame="head"), verbose="error")
    # The transform is linear, so what it makes of each electrode alone is a column of its matrix.
    each_alone = mne.EvokedArray(np.eye(len(names)), info, verbose="error")
    density = mne.preprocessing.compute_current_source_density(
        each_alone, sphere=(0, 0, 0, radius_m), verbose="error"
    )
    return np.asarray(density.data)
