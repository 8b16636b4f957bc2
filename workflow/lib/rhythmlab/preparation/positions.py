"""Where electrodes lie: on the head, on a flat drawing of it, and by the electrodes table."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.recording import Signals
from rhythmlab.methods.laplacian import fit_sphere
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.names import electrode_key, is_scalp_cap, split_label

_MOSTLY = 0.7
_FEWEST_FOR_A_SPHERE = 12
_ON_THE_HEAD = ("eeg", "mag", "grad")
_XYZ = ["x", "y", "z"]


def scalp_position(electrode: str) -> Array | None:
    """x to the right and y to the nose, with Cz at 0 and the ears' level at a radius of 1."""
    return _standard_flat().get(electrode_key(electrode))


def places_on_head(recording: Signals, signals: Sequence[Derived]) -> pd.DataFrame:
    """Each `channel` with its `x` and `y`, which are NaN if the head has no place for it."""
    known = {
        label: place
        for label, kind in zip(recording.channels, recording.kinds, strict=True)
        if kind in ("eeg", "misc") and (place := scalp_position(split_label(label)[0])) is not None
    }
    # Other systems of names have a C3 or an A1 too.
    if np.mean([part in known for signal in signals for part in signal.parts]) < _MOSTLY:
        known = _measured_flat(recording)
    nowhere = np.full(2, np.nan)
    places = [
        np.mean([known.get(part, nowhere) for part in signal.parts], axis=0) for signal in signals
    ]
    names = [signal.name for signal in signals]
    return pd.DataFrame(places, columns=["x", "y"]).assign(channel=names)


def scalp_points_m(recording: Signals, channels: Sequence[str]) -> tuple[dict[str, Array], bool]:
    """Those of the channels that have a place on the scalp, in metres from the head's centre.

    The file's own positions serve if it has most of them, and else the standard ones by name. The
    second result says whether they are the file's.
    """
    keys = {name: split_label(name)[0] for name in channels} if is_scalp_cap(channels) else {}
    standard_m = {name: _standard_m()[key] for name, key in keys.items() if key in _standard_m()}
    measured_m = {name: point for name, point in _measured_m(recording).items() if name in channels}
    if len(measured_m) < _MOSTLY * len(channels):
        return standard_m, False
    points_m = measured_m | _filled_in_m(recording, measured_m, standard_m)
    return {name: points_m[name] for name in channels if name in points_m}, True


def _filled_in_m(
    recording: Signals, measured_m: dict[str, Array], standard_m: dict[str, Array]
) -> dict[str, Array]:
    """Electrodes with a name and no position, as the recording reference often is."""
    known = [name for name in standard_m if name in measured_m]
    missing = [name for name in standard_m if name not in measured_m]
    if not missing or len(known) < _FEWEST_FOR_A_SPHERE:
        return {}
    warn(
        f"{recording.path}: has no position for {listing(missing, 6)}. The standard one is used, "
        "fitted to those of the other electrodes."
    )
    terms = {name: np.r_[point, 1] for name, point in standard_m.items()}
    to_this_head = np.linalg.lstsq(
        np.array([terms[name] for name in known]), np.array([measured_m[name] for name in known])
    )[0]
    return {name: terms[name] @ to_this_head for name in missing}


def electrode_rows(recording: Signals, channels: Sequence[str]) -> pd.DataFrame:
    """The electrodes table with a row for each channel. `x`, `y` and `z` are NaN if unknown."""
    table = pd.DataFrame(columns=_XYZ) if recording.electrodes is None else recording.electrodes
    keys = pd.Index([str(name).casefold() for name in table.index])
    # A table may number the channels of an array, which are named ch1, ch2 and so on.
    wanted = [n.casefold() if n.casefold() in keys else n.removeprefix("ch") for n in channels]
    rows = table.set_axis(keys).reindex(wanted).set_axis(list(channels))
    if len(table) and rows["x"].isna().all():
        raise InputError(
            f"{recording.path}: none of its channels ({listing(channels, 4)}) is placed by the "
            f"electrodes table ({listing(table.index, 4)}). Make the names match."
        )
    return rows.astype(dict.fromkeys(_XYZ, float))


@cache
def _standard_m() -> dict[str, Array]:
    from mne.channels import make_standard_montage

    points_m = make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    return {electrode_key(name): point for name, point in points_m.items()}


@cache
def _standard_flat() -> dict[str, Array]:
    flat = _flattened(np.array(list(_standard_m().values())))
    return dict(zip(_standard_m(), flat, strict=True))


def _flattened(from_centre: Array) -> Array:
    x, y, z = from_centre.T
    radius = np.arctan2(np.hypot(x, y), z) / (np.pi / 2)
    azimuth = np.arctan2(y, x)
    return np.asarray(radius[:, None] * np.column_stack([np.cos(azimuth), np.sin(azimuth)]))


def _measured_m(recording: Signals) -> dict[str, Array]:
    """The sensors' own positions, from the centre of the sphere that fits them."""
    placed = dict(recording.sensors_m)
    if not placed and recording.electrodes is not None:
        rows_mm = recording.electrodes[_XYZ].dropna().iterrows()
        placed = {str(name): row.to_numpy(float) / 1000 for name, row in rows_mm}
    kind_of = dict(zip(recording.channels, recording.kinds, strict=True))
    placed = {name: point for name, point in placed.items() if kind_of.get(name) in _ON_THE_HEAD}
    if len(placed) < _FEWEST_FOR_A_SPHERE:
        return {}
    centre_m, radius_m = fit_sphere(np.array(list(placed.values())))
    if np.isnan(radius_m):
        return {}
    return {name: point - centre_m for name, point in placed.items()}


def _measured_flat(recording: Signals) -> dict[str, Array]:
    if not (points_m := _measured_m(recording)):
        return {}
    if not recording.sensors_m:
        warn("the scalp maps take the electrodes table's x as right, y as the nose, and z as up.")
    flat = _flattened(np.array(list(points_m.values())))
    return dict(zip(points_m, flat / max(1, np.linalg.norm(flat, axis=1).max()), strict=True))
