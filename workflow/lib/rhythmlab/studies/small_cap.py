"""A cap of twelve electrodes, for the simulators that plant a focus."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.formats.writers import write_tsv, write_voltages
from rhythmlab.io.scalp_positions import scalp_position
from rhythmlab.studies.flaws import plant_flaws, with_doubled_triggers
from rhythmlab.studies.spec import Flaws

CAP = ("F3", "Fz", "F4", "T7", "C3", "Cz", "C4", "T8", "P3", "Pz", "P4", "Oz")
_SPREAD = 0.22


def field_of(electrode: str) -> Array:
    """A column: how strongly each electrode picks up a source under this one."""
    places = np.array([scalp_position(name) for name in CAP])
    distances = np.linalg.norm(places - places[CAP.index(electrode)], axis=1, keepdims=True)
    return np.asarray(np.exp(-0.5 * (distances / _SPREAD) ** 2))


def write_with_flaws(
    path: Path,
    data_uv: Array,
    sfreq: float,
    channels: Sequence[str],
    events: pd.DataFrame,
    planted: Flaws,
    rng: np.random.Generator,
) -> pd.DataFrame:
    """The signals, and events.tsv beside them. Returns the flaws, which lie near the events."""
    rows = {name: channels.index(name) for name in ("Cz", "C4", "F3")}
    flawed = plant_flaws(data_uv, sfreq, rows, planted.flaws, events["onset"].to_numpy() + 2, rng)
    write_voltages(path, flawed.data, sfreq, channels, flawed.marks)
    write_tsv(path.with_name("events.tsv"), with_doubled_triggers(events, planted.flaws))
    return flawed.truth
