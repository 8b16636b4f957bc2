"""The electrodes, spikes and transfer-function tables."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.text_table import read_text_table


def read_electrodes(path: Path, texts: Sequence[str] = ()) -> pd.DataFrame:
    """Indexed by name, with x, y and z as they are written, and those `texts` that are there."""
    table = read_text_table(path, ["name", "x", "y"], ["z", *texts])
    names = table.columns["name"]
    if not names:
        raise InputError(f"{path}: has a header but no electrodes. Add a row for each.")
    for row, repeated in enumerate(pd.Series(names).str.casefold().duplicated()):
        if repeated or not names[row]:
            raise table.error(
                row, f"the name '{names[row]}' is empty or repeated. Give each its own."
            )
    frame = pd.DataFrame(
        {axis: table.numbers(axis) for axis in "xyz" if axis in table.columns}, names
    )
    for column in texts:
        if column in table.columns:
            frame[column] = table.texts(column)
    return frame if "z" in frame else frame.assign(z=0.0)


def read_spikes(path: Path) -> pd.DataFrame:
    table = read_text_table(path, ["electrode", "time"])
    if not table.lines:
        raise InputError(f"{path}: has a header but no spikes. Add a row for each.")
    times = table.numbers("time", required=True)
    return pd.DataFrame({"electrode": table.columns["electrode"], "time": times})


def read_transfer_function(path: Path) -> tuple[Array, Array, Array]:
    """Frequency in Hz, gain and unwrapped phase, in order of frequency."""
    columns = ["freq_hz", "gain", "phase_rad"]
    table = read_text_table(path, columns)
    freqs_hz, gain, phase_rad = (np.array(table.numbers(name, required=True)) for name in columns)
    if len(set(freqs_hz)) < max(len(freqs_hz), 2) or (gain <= 0).any() or (freqs_hz < 0).any():
        raise InputError(
            f"{path}: needs two or more different frequencies, each with a gain above 0 (as a "
            "ratio, not in dB)."
        )
    if np.abs(phase_rad).max() > 4 * np.pi:
        raise InputError(
            f"{path}: phase_rad reaches {np.abs(phase_rad).max():g}. Convert degrees to radians."
        )
    order = np.argsort(freqs_hz)
    return freqs_hz[order], gain[order], np.unwrap(phase_rad[order])
