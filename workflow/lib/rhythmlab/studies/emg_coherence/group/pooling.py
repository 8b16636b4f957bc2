"""A subject's epochs of one condition together, however they were cut into files."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from rhythmlab.arrays import Array
from rhythmlab.design.units import subjects_of
from rhythmlab.errors import listing, warn
from rhythmlab.methods.epoch_tests import aligned_products

_DISAGREE_P = 1e-8
"""Strict, since narrow rhythms have fewer independent tapers than the test counts."""


@dataclass(frozen=True)
class Part:
    """One condition of one recording."""

    recording: str
    condition: str
    spectra: Array
    """(LFP, EMG) × epochs × tapers × frequencies of the movement band."""
    movement_power: Array
    band_power: Array
    onsets_s: Array

    @property
    def n_epochs(self) -> int:
        return int(self.spectra.shape[1])


@dataclass(frozen=True)
class Sides:
    """One unit's contrast."""

    measures: dict[str, tuple[Array, Array]]
    """By measure, the epochs on each side."""
    epochs: pd.DataFrame
    """The `session`, `time_s` and `is_first` of those, one side after the other."""


Units: TypeAlias = dict[str, list[Part]]
MEASURES = ("coherence", "lfp_power", "lfp_band_power")


def parts_by_unit(bundle: Mapping[str, Any], sheet: pd.DataFrame, n_tapers: int) -> Units:
    subjects, units = subjects_of(sheet).set_axis(sheet["recording"]), Units()
    by_part = bundle["epochs"].groupby(["recording", "condition"], sort=False)
    for number, (key, own) in enumerate(by_part):
        part = Part(
            key[0],
            key[1],
            bundle[f"spectra{number}"].astype(complex),
            bundle[f"movement{number}"],
            own["band_power"].to_numpy().reshape(-1, n_tapers).mean(axis=1),
            own["onset_s"].to_numpy()[::n_tapers],
        )
        units.setdefault(subjects[part.recording], []).append(part)
    return units


def pooled_sides(first: list[Part], second: list[Part]) -> Sides:
    sides = _at_one_gain(first, second)
    peaks = [movement_peak(side) for side in sides]
    # Power is taken at both peaks on both sides, or a change of rhythm would pass for one of size.
    powers = [
        np.concatenate([_mean_power(own.spectra[0][..., peaks]) for own in side]) for side in sides
    ]
    broad = [np.concatenate([own.band_power for own in side]) for side in sides]
    measures = {
        "coherence": (pooled_products(sides[0]), pooled_products(sides[1])),
        "lfp_power": (powers[0], powers[1]),
        "lfp_band_power": (broad[0], broad[1]),
    }
    epochs = [
        pd.DataFrame({"session": own.recording, "time_s": own.onsets_s, "is_first": side is first})
        for side in (first, second)
        for own in side
    ]
    return Sides(measures, pd.concat(epochs))


def pooled_products(side: list[Part]) -> Array:
    """`aligned_products` of all the parts' epochs, at their common peak."""
    peak = movement_peak(side)
    # Each part is scaled by its whole band, which is steady even in a short file.
    scaled = [
        own.spectra[..., peak] / np.sqrt(_mean_power(own.spectra))[:, None, None] for own in side
    ]
    _warn_if_unlike(side, scaled)
    return aligned_products(*np.concatenate(scaled, axis=1))


def _mean_power(spectra: Array) -> Array:
    """Over all axes but the first."""
    return np.asarray((np.abs(spectra) ** 2).reshape(len(spectra), -1).mean(axis=1))


def movement_peak(side: list[Part]) -> int:
    shapes = [own.n_epochs * own.movement_power / own.movement_power.mean() for own in side]
    return int(np.sum(shapes, axis=0).argmax())


def _at_one_gain(*sides: list[Part]) -> list[list[Part]]:
    """Sessions that hold both sides are brought to one level, whatever their share of each."""
    rows = [
        (own.recording, number, np.log(own.band_power.mean()))
        for number, side in enumerate(sides)
        for own in side
    ]
    logs = pd.DataFrame(rows, columns=["recording", "side", "log"])
    levels = logs.groupby(["recording", "side"])["log"].mean().unstack().dropna().mean(axis=1)
    gains = np.exp(levels.mean() - levels)

    def scaled(own: Part, gain: float) -> Part:
        return replace(own, spectra=own.spectra * gain**0.5, band_power=own.band_power * gain)

    return [[scaled(own, gains.get(own.recording, 1)) for own in side] for side in sides]


def _warn_if_unlike(side: list[Part], scaled: list[Array]) -> None:
    """Swapped leads in one session would cancel the locking of another."""
    names = list(dict.fromkeys(own.recording for own in side))
    if len(names) < 2:
        return
    counts = np.array([x.size for x, _ in scaled])
    found = np.array([np.vdot(y, x) / np.linalg.norm(x) / np.linalg.norm(y) for x, y in scaled])
    across = found - np.abs(found) * np.exp(1j * np.angle(counts @ found))
    if chdtrc(len(found), 2 * counts @ np.abs(across) ** 2) < _DISAGREE_P:
        warn(
            f"{listing(names)}: these files of one subject lock at different phases, so pooling "
            "them lowers the coherence. Check that no leads are swapped. peaks.tsv has each."
        )
