"""Which channels are neighbours: along a strip or shaft, or from front to back on the scalp."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.errors import warn
from rhythmlab.io.recording import Signals
from rhythmlab.preparation.channels import Derived
from rhythmlab.preparation.names import is_scalp_cap, scalp_electrodes, split_label
from rhythmlab.preparation.positions import electrode_rows

_SCALP_CHAINS = (
    ("Fp1", "F7", "T7", "P7", "O1"),
    ("Fp2", "F8", "T8", "P8", "O2"),
    ("Fp1", "F3", "C3", "P3", "O1"),
    ("Fp2", "F4", "C4", "P4", "O2"),
    ("Fz", "Cz", "Pz"),
)
"""The longitudinal montage of clinical EEG, or "double banana"."""
_LONGEST_STEP = 1.6
"""Times the usual one. Consecutive numbers that lie further apart end and begin a grid's rows."""
_MOST_IN_A_LINE = 15


def bipolar_pairs(recording: Signals, channels: Sequence[str]) -> list[Derived]:
    """Each of the channels less the next, where it has one. A file may hold a cap and shafts."""
    outside = [name for name in channels if recording.kind_of(name) not in ("ecog", "seeg", "dbs")]
    cap = scalp_electrodes(outside)
    on_scalp = _along_the_scalp(cap)
    if not (on_scalp or is_scalp_cap(outside)):
        cap = []  # a few contacts that happen to be named like electrodes
    contacts = [name for name in channels if name not in cap]
    if not contacts:
        return on_scalp
    pairs = neighbours(recording.path, electrode_rows(recording, contacts))
    return on_scalp + [Derived("-".join(pair), pair) for pair in pairs]


def neighbours(path: Path, placed: pd.DataFrame) -> list[tuple[str, str]]:
    """The contacts that share a name and have consecutive numbers, unless they lie apart.

    `placed` has each contact's `x`, `y` and `z`, and is indexed by its name.
    """
    lines: dict[str, dict[int, str]] = defaultdict(dict)
    for name in placed.index:
        if parts := re.fullmatch(r"(.*?)(\d+)(\D*|-[Rr][Ee][Ff]\d*)", name):
            before, number, after = parts.groups()
            lines[f"{before}#{after}".casefold()][int(number)] = name
    return [pair for contacts in lines.values() for pair in _along_a_line(path, contacts, placed)]


def _along_a_line(
    path: Path, contacts: dict[int, str], placed: pd.DataFrame
) -> list[tuple[str, str]]:
    pairs = [(contacts[n], contacts[n + 1]) for n in sorted(contacts) if n + 1 in contacts]
    points = placed[["x", "y", "z"]].astype(float)
    steps = np.array([np.linalg.norm(points.loc[a] - points.loc[b]) for a, b in pairs])
    if len(contacts) > _MOST_IN_A_LINE and np.isnan(steps).any():
        warn(
            f"{path}: {pairs[0][0]} is one of {len(contacts)} contacts, which may be a grid. "
            "Without their positions, the end of a row is paired with the start of the next. Name "
            "an electrodes table in the sheet."
        )
    if np.isnan(steps).all():
        return pairs
    is_apart = steps > _LONGEST_STEP * np.nanmedian(steps)
    return [pair for pair, apart in zip(pairs, is_apart, strict=True) if not apart]


def _along_the_scalp(channels: Sequence[str]) -> list[Derived]:
    label_of = {split_label(label)[0]: label for label in channels}
    pairs = []
    for chain in _SCALP_CHAINS:
        for front, back in pairwise(chain):
            first = label_of.get(front.casefold())
            second = label_of.get(back.casefold())
            if first and second:
                pairs.append(Derived(f"{front}-{back}", (first, second)))
    return pairs
