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
    """An image of a surface, whose rows and columns count from the bottom left.

    Attributes:
        points_mm: Rows × columns × 3: the point that each pixel shows, in the surface's own
            coordinates, in mm. It is NaN off the surface.
        light: Rows × columns: the brightness, from 0 to 1. It is NaN off the surface.
        axes: 3 × 3, whose rows are the unit vectors to the right, up, and to the viewer.
        extent_mm: The image's left, right, bottom and top along those axes, in mm.
    """

    points_mm: Array
    light: Array
    axes: Array
    extent_mm: Array


def view_surface(vertices: Array, triangles: Array, towards: Array) -> View:
    """An orthographic view with +z up, lit from the viewer.

    Args:
        vertices: Vertices × 3, in mm.
        triangles: Triangles × 3 indices of vertices, anticlockwise as seen from outside.
        towards: A vector of 3 that points to the viewer. It may have any length, but must not lie
            along z.

    Returns:
        The image, in pixels of 0.5 mm.
    """
    towards = towards / np.linalg.norm(towards)
    right = np.cross([0, 0, 1], towards)
    axes = np.array([right, np.cross(towards, right), towards])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    samples = _sample_front(vertices, triangles, axes, towards)

    # Keep the sample nearest to the viewer in each pixel.
    low_mm = samples[:, :2].min(axis=0) - 4 * _PIXEL_MM
    column, row = ((samples[:, :2] - low_mm) / _PIXEL_MM).astype(int).T
    depth_mm = np.full((row.max() + 5, column.max() + 5), -np.inf)
    np.maximum.at(depth_mm, (row, column), samples[:, 2])
    is_nearest = samples[:, 2] == depth_mm[row, column]
    image = np.full((*depth_mm.shape, 4), np.nan)
    image[row[is_nearest], column[is_nearest]] = samples[is_nearest]

    # Fill the pinholes between samples from the closest pixel that has one.
    is_hit = np.isfinite(depth_mm)
    closest_hit = distance_transform_edt(~is_hit, return_distances=False, return_indices=True)
    image = image[tuple(closest_hit)]
    image[~(is_hit | binary_closing(is_hit))] = np.nan

    high_mm = low_mm + _PIXEL_MM * np.array(depth_mm.shape[::-1])
    return View(
        points_mm=image[..., :3] @ axes,
        light=np.clip(image[..., 3], 0, 1),
        axes=axes,
        extent_mm=np.column_stack([low_mm, high_mm]).ravel(),
    )


def _sample_front(vertices: Array, triangles: Array, axes: Array, towards: Array) -> Array:
    """Points × (mm along each of `axes`, light), on the triangles that face the viewer."""
    corners = vertices[triangles]
    face_normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals = np.zeros_like(vertices)
    np.add.at(normals, triangles, face_normals[:, None])
    light = normals @ towards / np.linalg.norm(normals, axis=1)
    at_corners = np.column_stack([vertices @ axes.T, light])[triangles[face_normals @ towards > 0]]

    usual_edge_mm = np.median(np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1))
    divisions = min(_MOST_DIVISIONS, math.ceil(2.5 * usual_edge_mm / _PIXEL_MM))
    steps = [
        (i, j, divisions - i - j) for i in range(divisions + 1) for j in range(divisions + 1 - i)
    ]
    corner_weights = np.array(steps) / divisions
    return np.asarray((corner_weights @ at_corners).reshape(-1, 4))
