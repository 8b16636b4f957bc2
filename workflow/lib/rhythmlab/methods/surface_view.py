"""A surface as seen from one direction, as an image of the points that are visible."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_closing, distance_transform_edt

from rhythmlab.arrays import Array

_PIXEL_MM = 0.5
_MOST_DIVISIONS = 14


@dataclass(frozen=True)
class View:
    points_mm: Array
    """Rows × columns × 3, from the bottom left; NaN off the surface."""
    light: Array
    axes: Array
    """Unit vectors to the right, up, and to the viewer."""
    extent_mm: Array
    """Left, right, bottom and top."""


def view_surface(vertices: Array, triangles: Array, towards: Array) -> View:
    """An orthographic view from the direction `towards`, with +z up, lit from the viewer."""
    towards = towards / np.linalg.norm(towards)
    right = np.cross([0, 0, 1], towards)
    axes = np.array([right, np.cross(towards, right), towards])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    corners = vertices[triangles]
    face_normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals = np.zeros_like(vertices)
    np.add.at(normals, triangles, face_normals[:, None])
    facing = normals @ towards / np.linalg.norm(normals, axis=1)

    # Sample each triangle that faces the viewer, and keep the nearest sample in each pixel.
    usual_edge_mm = np.median(np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1))
    divisions = min(_MOST_DIVISIONS, math.ceil(2.5 * usual_edge_mm / _PIXEL_MM))
    steps = [
        (i, j, divisions - i - j) for i in range(divisions + 1) for j in range(divisions + 1 - i)
    ]
    values = np.column_stack([vertices @ axes.T, facing])[triangles[face_normals @ towards > 0]]
    samples = (np.array(steps) / divisions @ values).reshape(-1, 4)
    low = samples[:, :2].min(axis=0) - 4 * _PIXEL_MM
    column, row = ((samples[:, :2] - low) / _PIXEL_MM).astype(int).T
    depth = np.full((row.max() + 5, column.max() + 5), -np.inf)
    np.maximum.at(depth, (row, column), samples[:, 2])
    nearest = samples[:, 2] == depth[row, column]
    image = np.full((*depth.shape, 4), np.nan)
    image[row[nearest], column[nearest]] = samples[nearest]

    hit = np.isfinite(depth)
    image = image[tuple(distance_transform_edt(~hit, return_distances=False, return_indices=True))]
    image[~(hit | binary_closing(hit))] = np.nan
    high = low + _PIXEL_MM * np.array(depth.shape[::-1])
    return View(
        image[..., :3] @ axes,
        np.clip(image[..., 3], 0, 1),
        axes,
        np.column_stack([low, high]).ravel(),
    )
