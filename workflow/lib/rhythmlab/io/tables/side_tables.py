"""The electrodes, spikes and transfer-function tables."""

import io
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.formats.variables import load_variables, variable
from rhythmlab.io.limits import LARGEST_TABLE_MB, MOST_TABLE_ROWS
from rhythmlab.io.tables.text_table import read_text_table

_PLAIN_NAME = rb"[\w.:-]+(?: [\w.:-]+)*"
_PLAIN_TIME = rb"-?\d{1,30}(?:\.\d+)?(?:e[+-]?\d\d?)?"


def read_electrodes(path: Path, texts: Sequence[str] = ()) -> pd.DataFrame:
    """Indexed by name, with x, y and z as they are written, and those `texts` that are there."""
    if path.suffix.lower() == ".mat":
        return _electrodes_from_mat(path)
    table = read_text_table(path, ["name", "x", "y"], ["z", *texts])
    names = table.columns["name"]
    if not names:
        raise InputError(f"{path}: has a header but no electrodes. Add a row for each.")
    for row, repeated in enumerate(pd.Series(names).str.casefold().duplicated()):
        if repeated or not names[row]:
            raise table.error(
                row, f"the name '{names[row]}' is empty or repeated. Give each its own."
            )
    positions = {axis: table.numbers(axis) for axis in "xyz" if axis in table.columns}
    frame = pd.DataFrame(positions, index=names)
    for column in texts:
        if column in table.columns:
            frame[column] = table.texts(column)
    return frame if "z" in frame else frame.assign(z=0.0)


def _electrodes_from_mat(path: Path) -> pd.DataFrame:
    """The variable `electrodes`, a row per channel in the order of the data."""
    positions = np.asarray(variable(load_variables(path), "electrodes", path, "this layout"))
    if positions.ndim != 2 or positions.shape[1] != 3:
        raise InputError(
            f"{path}: `electrodes` has shape {positions.shape}. It must be channels × 3."
        )
    names = [f"ch{n + 1}" for n in range(len(positions))]
    return pd.DataFrame(positions, index=names, columns=list("xyz"), dtype=float)


def read_channels(path: Path) -> pd.DataFrame:
    """A BIDS channels table: indexed by name, with `kind` in lower case and `is_bad`."""
    table = read_text_table(path, ["name"], ["type", "status"])
    blank = [""] * len(table.lines)
    kinds = [cell.casefold() for cell in table.columns.get("type", blank)]
    statuses = [cell.casefold() for cell in table.columns.get("status", blank)]
    for row, status in enumerate(statuses):
        if status not in ("good", "bad", "n/a", ""):
            raise table.error(row, f"the status '{status}' is unknown. Write good or bad.")
    is_bad = [status == "bad" for status in statuses]
    frame = pd.DataFrame({"kind": kinds, "is_bad": is_bad}, index=table.columns["name"])
    return frame.replace({"kind": {"trig": "stim", "veog": "eog", "heog": "eog"}})


def _plain_spikes(path: Path) -> pd.DataFrame | None:
    """Millions of rows as a program writes them, read at speed. None for any other table."""
    if not (path.is_file() and path.stat().st_size <= 1e6 * LARGEST_TABLE_MB):
        return None
    content = path.read_bytes()
    header = content[: content.find(b"\n")].removesuffix(b"\r")
    separator = b"\t" if b"\t" in header else b","
    names = header.split(separator)
    if sorted(names) not in ([b"electrode", b"time"], [b"electrode", b"time", b"unit"]):
        return None
    row = separator.join(_PLAIN_TIME if name == b"time" else _PLAIN_NAME for name in names)
    has_other_line = re.search(rb"\n(?!" + row + rb"(?:\r?\n|\Z)|\Z)", content)
    if has_other_line or not 0 < content.rstrip().count(b"\n") <= MOST_TABLE_ROWS:
        return None
    types = {"electrode": str, "unit": str, "time": float}
    table = pd.read_csv(io.BytesIO(content), sep=separator.decode(), dtype=types, na_filter=False)
    return table.filter(list(types))


def read_spikes(path: Path) -> pd.DataFrame:
    if (plain := _plain_spikes(path)) is not None:
        return plain
    table = read_text_table(path, ["electrode", "time"], ["unit"])
    if not table.lines:
        raise InputError(f"{path}: has a header but no spikes. Add a row for each.")
    times = table.numbers("time", required=True)
    named = {name: table.columns[name] for name in ("electrode", "unit") if name in table.columns}
    return pd.DataFrame(named).assign(time=times)


def read_transfer_function(path: Path) -> tuple[Array, Array, Array]:
    """Frequency in Hz, gain and unwrapped phase, in order of frequency."""
    columns = ["freq_hz", "gain", "phase_rad"]
    table = read_text_table(path, columns)
    freqs_hz, gain, phase_rad = (np.array(table.numbers(name, required=True)) for name in columns)
    n_distinct = len(set(freqs_hz))
    if n_distinct < 2 or n_distinct < len(freqs_hz) or (gain <= 0).any() or (freqs_hz < 0).any():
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
