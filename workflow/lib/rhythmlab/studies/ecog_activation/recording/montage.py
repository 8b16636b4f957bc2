"""The signals that are mapped: electrodes against their average, or neighbours subtracted."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.preparation.names import split_label
from rhythmlab.preparation.positions import scalp_position
from rhythmlab.studies.ecog_activation.params import Reference
from rhythmlab.studies.ecog_activation.recording.channels import FEWEST_ELECTRODES

_LONGEST_STEP = 1.6
"""Times the usual one. Consecutive numbers that lie further apart end and begin a grid's rows."""
_MOST_IN_A_LINE = 15


@dataclass(frozen=True)
class Montage:
    good: list[str]
    """The electrodes that are read."""
    weights: Array | None
    """Usable signals × those; None for the common average."""
    channels: pd.DataFrame
    """Each signal's name as `electrode`, its `amplitude_ratio`, and any `reason` to leave it
    out."""
    positions: pd.DataFrame

    def __call__(self, data: Array) -> Array:
        return np.asarray(data - data.mean(axis=0) if self.weights is None else self.weights @ data)


def montage_of(
    path: Path, channels: pd.DataFrame, positions: pd.DataFrame, settings: Reference
) -> Montage:
    """`channels` is from `judge_channels`, and `positions` from `place_channels`."""
    good = channels["electrode"][channels["reason"] == ""].tolist()
    if settings.reference == "average":
        return Montage(good, None, channels, positions)
    if np.mean(
        [scalp_position(split_label(name)[0]) is not None for name in good]
    ) > 0.8 and not _are_all_numbered(good):
        raise InputError(
            f"{path}: has scalp electrodes, whose numbers do not run along a strip. Set "
            "params.reference to `average`."
        )
    judged, placed = (own.set_index("electrode") for own in (channels, positions))
    rows, places, weights = [], [], []
    for ends in neighbours(path, placed):
        name, own = "-".join(ends), judged.loc[list(ends)]
        why = "; ".join(f"{end} {reason}" for end, reason in own["reason"].items() if reason)
        rows.append(
            {"electrode": name, "amplitude_ratio": own["amplitude_ratio"].max(), "reason": why}
        )
        middle = placed.loc[list(ends), ["x", "y", "z"]].mean(skipna=False).to_dict()
        places.append(
            middle | {"stimulation": placed["stimulation"][list(ends)].max(), "electrode": name}
        )
        if not why:
            weights.append([float(each == ends[0]) - (each == ends[1]) for each in good])
    if len(weights) < FEWEST_ELECTRODES:
        raise InputError(
            f"{path}: gives under {FEWEST_ELECTRODES} good bipolar pairs. Those need contacts that "
            f"are numbered along each strip or shaft, as in LA1, LA2 (it has: "
            f"{listing(placed.index, 6)})."
        )
    return Montage(good, np.array(weights), pd.DataFrame(rows), pd.DataFrame(places))


def neighbours(path: Path, placed: pd.DataFrame) -> list[tuple[str, str]]:
    """The contacts that share a name and have consecutive numbers, unless they lie apart."""
    lines: dict[str, dict[int, str]] = defaultdict(dict)
    for name in placed.index:
        if parts := re.fullmatch(r"(.*?)(\d+)(\D*|-[Rr][Ee][Ff]\d*)", name):
            lines[f"{parts[1]}#{parts[3]}".casefold()][int(parts[2])] = name
    pairs = []
    for contacts in lines.values():
        own = [(contacts[n], contacts[n + 1]) for n in sorted(contacts) if n + 1 in contacts]
        first, second = (
            placed.loc[[pair[end] for pair in own], ["x", "y", "z"]].to_numpy(float)
            for end in (0, 1)
        )
        steps = pd.Series(np.linalg.norm(first - second, axis=1))
        if len(contacts) > _MOST_IN_A_LINE and steps.isna().any():
            warn(
                f"{path}: {own[0][0] if own else ''} is one of {len(contacts)} contacts, which may "
                "be a grid. Without their positions, the end of a row is paired with the start of "
                "the next. Name an electrodes table in the sheet."
            )
        usual = steps.median() if steps.notna().any() else np.nan
        pairs += [
            pair for pair, step in zip(own, steps, strict=True) if not step > _LONGEST_STEP * usual
        ]
    if pairs and (
        lone := [name for name in placed.index if not any(name in pair for pair in pairs)]
    ):
        warn(f"{path}: {listing(lone)} have no neighbour by number, and are in no bipolar pair.")
    return pairs


def _are_all_numbered(names: list[str]) -> bool:
    """Strips called F1 to F8 look like scalp electrodes, but have no midline such as Fz."""
    return all(split_label(name)[0][-1:].isdigit() for name in names)
