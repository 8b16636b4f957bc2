"""Which sorted units count, and where their spikes fall among the samples."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, tally, warn
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.read_settings import Read

_NOT_CELLS = ("noise", "artifact", "artefact", "bad")


def kept_units(path: Path, labels: Sequence[str], read: Read) -> Array:
    """For each unit's curation label, whether the unit is analysed."""
    folded = pd.Series(labels, dtype=str).str.casefold().replace("", "unsorted")
    wanted = [label.casefold() for label in read.unit_labels or ()]
    is_kept = folded.isin(wanted) if wanted else ~folded.isin(_NOT_CELLS)
    if len(folded) and not is_kept.any():
        raise InputError(
            f"{path}: no unit is left, as their labels are {listing(folded.unique())}. Name those "
            "to keep in read.unit_labels."
        )
    if not is_kept.all():
        warn(f"{path}: units left out by their label: {tally(folded[~is_kept])}.")
    return np.asarray(is_kept)


def onto_samples(source: Path, spikes: pd.DataFrame, clock: Clock) -> pd.DataFrame:
    """Spikes timed by the file's clock, in seconds of stored samples. Those in pauses are lost."""
    placed_s, is_recorded = clock.place(spikes["time"].to_numpy())
    if not is_recorded.all():
        warn(
            f"{source}: {(~is_recorded).sum()} spikes fall where nothing was recorded, and were "
            "left out."
        )
    return spikes.assign(time=placed_s)[is_recorded].reset_index(drop=True)


def ticks_per_second(read: Read, sfreq: float) -> float:
    """What stored spike times are divided by, to be in seconds."""
    if isinstance(read.spike_unit, float):
        return read.spike_unit
    return {"s": 1, "ms": 1e3, "us": 1e6, "samples": sfreq}[read.spike_unit or "s"]
