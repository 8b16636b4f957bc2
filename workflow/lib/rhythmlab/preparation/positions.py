"""Where standard electrodes lie on a flat drawing of the head."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.names import electrode_key, split_label

_MOSTLY, _FEWEST_FOR_A_SPHERE = 0.7, 12
_ON_THE_HEAD = ("eeg", "mag", "grad")


def scalp_position(electrode: str) -> Array | None:
    """x to the right and y to the nose, with Cz at 0 and the ears' level at a radius of 1."""
    return _positions().get(electrode_key(electrode))


def places_on_head(recording: Signals, signals: Sequence[Derived]) -> pd.DataFrame:
    """Each `channel` with its `x` and `y`, which are NaN if the head has no place for it."""
    named = {
        label: place
        for label, kind in zip(recording.channels, recording.kinds, strict=True)
        if kind in ("eeg", "misc") and (place := scalp_position(split_label(label)[0])) is not None
    }
    # Other systems of names have a C3 or an A1 too.
    is_standard = np.mean([part in named for own in signals for part in own.parts]) >= _MOSTLY
    known = named if is_standard else _measured(recording)
    places = [
        np.mean([known.get(part, np.full(2, np.nan)) for part in own.parts], axis=0)
        for own in signals
    ]
    return pd.DataFrame(places, columns=["x", "y"]).assign(channel=[own.name for own in signals])


@cache
def _positions() -> dict[str, Array]:
    from mne.channels import make_standard_montage

    positions = make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    return dict(
        zip(
            map(electrode_key, positions),
            _flattened(np.array(list(positions.values()))),
            strict=True,
        )
    )


def _flattened(from_centre: Array) -> Array:
    x, y, z = from_centre.T
    radius, azimuth = np.arctan2(np.hypot(x, y), z) / (np.pi / 2), np.arctan2(y, x)
    return np.asarray(radius[:, None] * np.column_stack([np.cos(azimuth), np.sin(azimuth)]))


def _measured(recording: Signals) -> dict[str, Array]:
    """From the sensors' own positions, about the sphere that fits them."""
    placed = dict(recording.sensors_m)
    if not placed and recording.electrodes is not None:
        placed = {
            str(name): row.to_numpy(float)
            for name, row in recording.electrodes[list("xyz")].dropna().iterrows()
        }
    kind_of = dict(zip(recording.channels, recording.kinds, strict=True))
    placed = {name: place for name, place in placed.items() if kind_of.get(name) in _ON_THE_HEAD}
    points = np.array(list(placed.values())).reshape(-1, 3)
    terms = np.column_stack([2 * points, np.ones(len(points))])
    if len(points) < _FEWEST_FOR_A_SPHERE or np.linalg.matrix_rank(terms) < 4:
        return {}
    if not recording.sensors_m:
        warn("the scalp maps take the electrodes table's x as right, y as the nose, and z as up.")
    flat = _flattened(points - np.linalg.lstsq(terms, (points**2).sum(axis=1))[0][:3])
    return dict(zip(placed, flat / max(1, np.linalg.norm(flat, axis=1).max()), strict=True))
