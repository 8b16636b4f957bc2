"""Where a subject's electrodes are drawn: on a cortex, in a glass brain, on the scalp, or
nowhere."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.cortex import subject_cortex, talairach_to_mni, template_cortex
from rhythmlab.methods.surface_view import view_surface
from rhythmlab.preparation.names import split_label
from rhythmlab.preparation.positions import scalp_position

GLASS = "glass"
_FAR_MM = 10
_DEEP_SHARE = 0.3
"""With more than this share of the electrodes far below the cortex, a glass brain is drawn."""
_STANDARD_SPACES = ("mni", "talairach", "fsaverage", "icbm")
_SURFACE_SPACES = ("fsnative", "tkr", "surface")
_HEMISPHERES = ("left", "right")
GLASS_VIEWS = {"side": (-1, 0, 0), "back": (0, -1, 0)}
"""The directions that it is seen from."""


def cortex_of(freesurfer: str, hemisphere: str) -> tuple[Array, Array]:
    """Vertices in mm, and faces: the subject's if there is a folder, and else the template's."""
    if freesurfer:
        return subject_cortex(Path(freesurfer), hemisphere)[:2]
    return template_cortex(hemisphere)


def views_of(
    subject: str, electrodes: pd.DataFrame, drawn_on: str, freesurfer: str
) -> dict[str, Array]:
    """A cortex from the side, raised towards the electrodes; a glass brain from two directions."""
    if drawn_on == GLASS:
        left_vertices, left_faces = cortex_of(freesurfer, "left")
        right_vertices, right_faces = cortex_of(freesurfer, "right")
        vertices = np.r_[left_vertices, right_vertices]
        faces = np.r_[left_faces, right_faces + len(left_vertices)]
        views = {
            f"{subject}/{name}": view_surface(vertices, faces, np.array(towards))
            for name, towards in GLASS_VIEWS.items()
        }
    elif drawn_on in _HEMISPHERES:
        towards = np.array([70 if drawn_on == "right" else -70, 0, 0.6 * electrodes["z_mm"].mean()])
        views = {subject: view_surface(*cortex_of(freesurfer, drawn_on), towards)}
    else:
        views = {}
    return {
        f"{key}/{name}": values.astype(np.float32)
        for key, view in views.items()
        for name, values in vars(view).items()
    }


def freesurfer_of(analyses: Sequence[Analysis]) -> str:
    """The first FreeSurfer folder that any of a subject's runs names, or an empty string."""
    folders = (analysis["about"]["freesurfer"] for analysis in analyses)
    return next(filter(None, folders), "")


def place_electrodes(subject: str, analyses: Sequence[Analysis]) -> tuple[pd.DataFrame, str]:
    """A row for each electrode of the subject's runs, and what they are drawn on.

    `draw_x`, `draw_y` and `draw_z` are on the cortex, inside the brain, or on the flat head.
    """
    table = _electrodes_of_runs(analyses)
    names = table["electrode"]
    positions = table[["x", "y", "z"]].to_numpy(float)
    with_positions = (run for run in analyses if run["positions"]["x"].notna().any())
    about = next(with_positions, analyses[0])["about"]
    on_scalp = [scalp_position(split_label(name)[0]) for name in names]
    scalp_share = np.mean([place is not None for place in on_scalp])

    drawn_on = "channels"
    drawn = np.full_like(positions, np.nan)
    distance_mm = np.full(len(table), np.nan)
    if about["kind"] not in ("ecog", "seeg", "dbs") and scalp_share >= 0.8:
        drawn_on = "scalp"
        drawn = np.array([[np.nan] * 3 if place is None else [*place, 0] for place in on_scalp])
    elif np.isfinite(positions).all(axis=1).any():
        freesurfer = freesurfer_of(analyses)
        positions, is_in_brain = _in_the_brains_space(
            subject, positions, about["space"], freesurfer
        )
        if is_in_brain:
            drawn, distance_mm, drawn_on = _in_the_brain(
                subject, names, positions, about["has_depth"], freesurfer
            )

    lacking = names[np.isnan(drawn[:, 0]) & np.isnan(distance_mm)]
    if drawn_on != "channels" and len(lacking):
        warn(f"{subject}: {listing(lacking)} have no position, and are not drawn.")
    table[["x_mm", "y_mm", "z_mm"]] = positions
    table[["draw_x", "draw_y", "draw_z"]] = drawn
    return table.assign(subject=subject, surface_distance_mm=distance_mm), drawn_on


def _electrodes_of_runs(analyses: Sequence[Analysis]) -> pd.DataFrame:
    """A row per electrode, with the first that any run says of it, and its highest amplitude."""
    of_runs = [analysis["channels"].merge(analysis["positions"]) for analysis in analyses]
    channels = pd.concat(of_runs).replace("", None)  # so that `first` skips empty cells
    how = dict.fromkeys(["reason", "x", "y", "z", "stimulation"], "first")
    how["amplitude_ratio"] = "max"
    table = channels.groupby("electrode", sort=False).agg(how).reset_index()
    return table.fillna({"reason": "", "stimulation": ""})


def _in_the_brains_space(
    subject: str, positions: Array, space: str, freesurfer: str
) -> tuple[Array, bool]:
    """In millimetres, and whether they could be brought into the space of the cortex."""
    if np.nanmax(np.abs(positions)) < 0.2:
        warn(f"{subject}: the electrodes' positions are all under 0.2, and were taken as metres.")
        positions = positions * 1000
    if not space:
        taken = "FreeSurfer's surface RAS (`fsnative`)" if freesurfer else "MNI"
        warn(
            f"{subject}: the electrodes' positions are taken as {taken}. Say so, or not, in "
            f"read.position_space."
        )
    is_standard = space.startswith(_STANDARD_SPACES)
    if not freesurfer:
        if space and not is_standard:
            warn(
                f"{subject}: the space '{space}' is not the template's, so maps are by channel. To "
                "draw them on the subject's own cortex, give the sheet a `freesurfer` column."
            )
        if space == "talairach":
            positions = talairach_to_mni(positions)
        return positions, is_standard or not space
    if not space or space.startswith(_SURFACE_SPACES):
        return positions, True
    origin_mm = subject_cortex(Path(freesurfer), "left")[2]
    if is_standard or np.isnan(origin_mm).any():
        raise InputError(
            f"{subject}: positions in the space '{space}' cannot be placed on the surface in "
            f"{freesurfer}. Give them in its surface RAS as `fsnative`, or empty the sheet's "
            f"`freesurfer`."
        )
    return positions - origin_mm, True


def _in_the_brain(
    subject: str, names: pd.Series, positions: Array, has_depth: bool, freesurfer: str
) -> tuple[Array, Array, str]:
    """Where each is drawn, how far it is from the cortex, and what it is drawn on."""
    is_placed = np.isfinite(positions).all(axis=1)
    hemisphere = "right" if np.median(positions[is_placed, 0]) > 0 else "left"
    vertices = {side: cortex_of(freesurfer, side)[0] for side in _HEMISPHERES}
    all_vertices = np.concatenate(list(vertices.values()))

    to_hemisphere_mm = np.full(len(names), np.nan)
    to_either_mm = np.full(len(names), np.nan)
    nearest_vertex = np.full_like(positions, np.nan)
    for row in np.flatnonzero(is_placed):
        distances_mm = np.linalg.norm(vertices[hemisphere] - positions[row], axis=1)
        to_hemisphere_mm[row] = distances_mm.min()
        to_either_mm[row] = np.linalg.norm(all_vertices - positions[row], axis=1).min()
        nearest_vertex[row] = vertices[hemisphere][distances_mm.argmin()]

    lowest_mm = all_vertices.min(axis=0) - _FAR_MM
    highest_mm = all_vertices.max(axis=0) + _FAR_MM
    is_within = ((positions > lowest_mm) & (positions < highest_mm)).all(axis=1)
    is_far = to_hemisphere_mm > _FAR_MM
    if has_depth or (is_far & is_within)[is_placed].mean() > _DEEP_SHARE:
        lost = names[is_placed & ~is_within]
        drawn = _without_lost(subject, names, positions, lost, "outside the brain")
        distance_mm = to_either_mm
        drawn_on = GLASS
    else:
        where = f"over {_FAR_MM} mm from the {hemisphere} cortex"
        drawn = _without_lost(subject, names, nearest_vertex, names[is_far], where)
        distance_mm = to_hemisphere_mm
        drawn_on = hemisphere
    if np.isnan(drawn).all():
        drawn_on = "channels"
    return drawn, distance_mm, drawn_on


def _without_lost(
    subject: str, names: pd.Series, places: Array, lost: pd.Series, where: str
) -> Array:
    """`places` with NaN for the `lost` electrodes, and a warning that says `where` they lie."""
    if len(lost):
        warn(
            f"{subject}: {listing(lost)} lie {where}, and are not drawn. Check "
            f"read.position_space and read.position_unit."
        )
    return np.where(names.isin(lost).to_numpy()[:, None], np.nan, places)
