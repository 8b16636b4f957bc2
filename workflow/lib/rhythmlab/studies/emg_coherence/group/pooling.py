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
    """Of the EMG envelope, at each of those frequencies."""
    band_power: Array
    """Of the LFP over `coherence_band_hz`, in each epoch."""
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
    """From the bundle of the spectra stage, whose `epochs` has a row per epoch and taper."""
    subjects = subjects_of(sheet).set_axis(sheet["recording"])
    units: Units = {}
    by_part = bundle["epochs"].groupby(["recording", "condition"], sort=False)
    for number, ((recording, condition), rows) in enumerate(by_part):
        part = Part(
            recording,
            condition,
            spectra=bundle[f"spectra{number}"].astype(complex),
            movement_power=bundle[f"movement{number}"],
            band_power=rows["band_power"].to_numpy().reshape(-1, n_tapers).mean(axis=1),
            onsets_s=rows["onset_s"].to_numpy()[::n_tapers],
        )
        units.setdefault(subjects[recording], []).append(part)
    return units


def pooled_sides(first: list[Part], second: list[Part]) -> Sides:
    """One unit's epochs on the two sides of a contrast."""
    first, second = _at_one_gain(first, second)
    # Power is taken at both peaks on both sides, or a change of rhythm would pass for one of size.
    peaks = [movement_peak(first), movement_peak(second)]

    def power_at_peaks(side: list[Part]) -> Array:
        return np.concatenate([_mean_power(part.spectra[0][..., peaks]) for part in side])

    def band_power(side: list[Part]) -> Array:
        return np.concatenate([part.band_power for part in side])

    measures = {
        "coherence": (pooled_products(first), pooled_products(second)),
        "lfp_power": (power_at_peaks(first), power_at_peaks(second)),
        "lfp_band_power": (band_power(first), band_power(second)),
    }
    epochs = [
        pd.DataFrame({"session": part.recording, "time_s": part.onsets_s, "is_first": is_first})
        for side, is_first in ((first, True), (second, False))
        for part in side
    ]
    return Sides(measures, pd.concat(epochs))


def pooled_products(side: list[Part]) -> Array:
    """`aligned_products` of all the parts' epochs, at their common peak."""
    peak = movement_peak(side)
    scaled = []
    for part in side:
        # Each part is scaled by its whole band, which is steady even in a short file.
        amplitudes = np.sqrt(_mean_power(part.spectra))
        scaled.append(part.spectra[..., peak] / amplitudes[:, None, None])
    _warn_if_unlike(side, scaled)
    lfp, emg = np.concatenate(scaled, axis=1)
    return aligned_products(lfp, emg)


def _mean_power(spectra: Array) -> Array:
    """Over all axes but the first."""
    return np.asarray((np.abs(spectra) ** 2).reshape(len(spectra), -1).mean(axis=1))


def movement_peak(side: list[Part]) -> int:
    """The index of the parts' common peak. Each counts by its epochs, whatever its gain."""
    shapes = [part.n_epochs * part.movement_power / part.movement_power.mean() for part in side]
    return int(np.sum(shapes, axis=0).argmax())


def _at_one_gain(first: list[Part], second: list[Part]) -> tuple[list[Part], list[Part]]:
    """Sessions that hold both sides are brought to one level, whatever their share of each."""
    rows = [
        (part.recording, number, np.log(part.band_power.mean()))
        for number, side in enumerate((first, second))
        for part in side
    ]
    logs = pd.DataFrame(rows, columns=["recording", "side", "log_power"])
    by_side = logs.groupby(["recording", "side"])["log_power"].mean().unstack()
    levels = by_side.dropna().mean(axis=1)
    gains = np.exp(levels.mean() - levels)

    def scaled(part: Part) -> Part:
        gain = gains.get(part.recording, 1)
        return replace(part, spectra=part.spectra * gain**0.5, band_power=part.band_power * gain)

    return [scaled(part) for part in first], [scaled(part) for part in second]


def _warn_if_unlike(side: list[Part], scaled: list[Array]) -> None:
    """Swapped leads in one session would cancel the locking of another."""
    names = list(dict.fromkeys(part.recording for part in side))
    if len(names) < 2:
        return
    counts = np.array([lfp.size for lfp, _ in scaled])
    coherencies = np.array(
        [np.vdot(emg, lfp) / np.linalg.norm(lfp) / np.linalg.norm(emg) for lfp, emg in scaled]
    )
    # How far each part lies from where it would be at the phase of all together.
    common_phase_rad = np.angle(counts @ coherencies)
    deviations = coherencies - np.abs(coherencies) * np.exp(1j * common_phase_rad)
    chi_squared = 2 * counts @ np.abs(deviations) ** 2
    if chdtrc(len(coherencies), chi_squared) < _DISAGREE_P:
        warn(
            f"{listing(names)}: these files of one subject lock at different phases, so pooling "
            "them lowers the coherence. Check that no leads are swapped. peaks.tsv has each."
        )
