"""Where a subject's electrodes are drawn: on a cortex, in a glass brain, on the scalp, or
nowhere."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.cortex import own_cortex, talairach_to_mni, template_cortex
from rhythmlab.methods.surface_view import view_surface
from rhythmlab.preparation.names import split_label
from rhythmlab.preparation.positions import scalp_position

GLASS = "glass"
_FAR_MM, _DEEP_SHARE = 10, 0.3
_STANDARD_SPACES = ("mni", "talairach", "fsaverage", "icbm")
_SURFACE_SPACES = ("fsnative", "tkr", "surface")
_HEMISPHERES = ("left", "right")
GLASS_VIEWS = {"side": (-1, 0, 0), "back": (0, -1, 0)}
"""The directions that it is seen from."""


def cortex_of(freesurfer: str, hemisphere: str) -> tuple[Array, Array]:
    return (
        own_cortex(Path(freesurfer), hemisphere)[:2] if freesurfer else template_cortex(hemisphere)
    )


def views_of(
    subject: str, electrodes: pd.DataFrame, drawn_on: str, freesurfer: str
) -> dict[str, Array]:
    """A cortex from the side, raised towards the electrodes; a glass brain from two directions."""
    if drawn_on == GLASS:
        (left, of_left), (right, of_right) = (cortex_of(freesurfer, side) for side in _HEMISPHERES)
        whole = np.r_[left, right], np.r_[of_left, of_right + len(left)]
        views = {
            f"{subject}/{name}": view_surface(*whole, np.array(towards))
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
    return next(filter(None, (own["about"]["freesurfer"] for own in analyses)), "")


def place_electrodes(subject: str, analyses: Sequence[Analysis]) -> tuple[pd.DataFrame, str]:
    """`draw_x`, `draw_y` and `draw_z` are on the cortex, inside the brain, or on the flat head."""
    channels = pd.concat([a["channels"].merge(a["positions"]) for a in analyses]).replace("", None)
    how = dict.fromkeys(["reason", "x", "y", "z", "stimulation"], "first") | {
        "amplitude_ratio": "max"
    }
    table = (
        channels.groupby("electrode", sort=False)
        .agg(how)
        .reset_index()
        .fillna({"reason": "", "stimulation": ""})
    )
    positions = table[["x", "y", "z"]].to_numpy(float)
    about = next(
        (a["about"] for a in analyses if a["positions"]["x"].notna().any()), analyses[0]["about"]
    )
    on_scalp = [scalp_position(split_label(name)[0]) for name in table["electrode"]]
    distance_mm, drawn, drawn_on = (
        np.full(len(table), np.nan),
        np.full_like(positions, np.nan),
        "channels",
    )

    if (
        about["kind"] not in ("ecog", "seeg", "dbs")
        and np.mean([p is not None for p in on_scalp]) >= 0.8
    ):
        drawn, drawn_on = (
            np.array([[np.nan] * 3 if p is None else [*p, 0] for p in on_scalp]),
            "scalp",
        )
    elif np.isfinite(positions).all(axis=1).any():
        freesurfer = freesurfer_of(analyses)
        positions, is_in_brain = _in_the_brains_space(
            subject, positions, about["space"], freesurfer
        )
        if is_in_brain:
            drawn, distance_mm, drawn_on = _in_the_brain(
                subject, table["electrode"], positions, about["has_depth"], freesurfer
            )
    if drawn_on != "channels" and len(
        lacking := table["electrode"][np.isnan(drawn[:, 0]) & np.isnan(distance_mm)]
    ):
        warn(f"{subject}: {listing(lacking)} have no position, and are not drawn.")
    table[["x_mm", "y_mm", "z_mm"]], table[["draw_x", "draw_y", "draw_z"]] = positions, drawn
    return table.assign(subject=subject, surface_distance_mm=distance_mm), drawn_on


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
        return talairach_to_mni(
            positions
        ) if space == "talairach" else positions, is_standard or not space
    if not space or space.startswith(_SURFACE_SPACES):
        return positions, True
    origin_mm = own_cortex(Path(freesurfer), "left")[2]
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
    placed = np.isfinite(positions).all(axis=1)
    usual = _HEMISPHERES[int(np.median(positions[placed, 0]) > 0)]
    surfaces = {side: cortex_of(freesurfer, side)[0] for side in _HEMISPHERES}
    every, distance_mm, nearest = (
        np.concatenate(list(surfaces.values())),
        np.full((2, len(names)), np.nan),
        np.full_like(positions, np.nan),
    )
    for row in np.flatnonzero(placed):
        distances_mm = np.linalg.norm(surfaces[usual] - positions[row], axis=1)
        distance_mm[:, row] = (
            distances_mm.min(),
            np.linalg.norm(every - positions[row], axis=1).min(),
        )
        nearest[row] = surfaces[usual][distances_mm.argmin()]
    is_within = (
        (positions > every.min(axis=0) - _FAR_MM) & (positions < every.max(axis=0) + _FAR_MM)
    ).all(axis=1)
    is_far = distance_mm[0] > _FAR_MM
    is_glass = has_depth or (is_far & is_within)[placed].mean() > _DEEP_SHARE
    if len(lost := names[(placed & ~is_within) if is_glass else is_far]):
        where = "outside the brain" if is_glass else f"over {_FAR_MM} mm from the {usual} cortex"
        warn(
            f"{subject}: {listing(lost)} lie {where}, and are not drawn. Check "
            f"read.position_space and read.position_unit."
        )
    drawn = np.where(
        names.isin(lost).to_numpy()[:, None], np.nan, positions if is_glass else nearest
    )
    drawn_on = "channels" if np.isnan(drawn).all() else GLASS if is_glass else usual
    return drawn, distance_mm[int(is_glass)], drawn_on
