"""Spike times stored with trials: a cell array with a cell per unit and trial."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, warn
from rhythmlab.io.read_settings import Read


def spikes_from_cells(
    path: Path, read: Read, n_trials: int, channels: tuple[str, ...]
) -> pd.DataFrame:
    """`electrode`, `trial` and `time`, in seconds from the stimulus."""
    cells = _cell_array(path, str(read.spikes))
    if (
        cells is None
        or cells.ndim != 2
        or (cells.shape[0] == n_trials) == (cells.shape[1] == n_trials)
    ):
        raise InputError(
            f"{path}: read.spikes must name a MAT cell array of spike times, {n_trials} trials by "
            "some other number of units."
        )
    by_unit = cells if cells.shape[1] == n_trials else cells.T
    electrodes = read.spike_electrodes or channels
    if len(electrodes) != len(by_unit):
        raise InputError(
            f"{path}: has {len(by_unit)} units. Name the channel of each in read.spike_electrodes."
        )
    if not read.spike_electrodes:
        warn(
            f"{path}: its units are taken to be on the channels in order. Say so, or otherwise, in "
            "read.spike_electrodes."
        )
    trains = [np.ravel(cell).astype(float) for cell in by_unit.ravel()]
    lengths = [len(train) for train in trains]
    return pd.DataFrame(
        {
            "electrode": np.repeat(np.repeat(electrodes, n_trials), lengths),
            "trial": np.repeat(np.tile(np.arange(n_trials), len(by_unit)), lengths),
            "time": np.concatenate(trains),
        }
    )


def _cell_array(path: Path, name: str) -> Any:
    """Read directly, since the general reader flattens cell arrays and loses their shape."""
    import h5py
    from scipy.io import loadmat

    if path.suffix.lower() != ".mat":
        return None
    top, *fields = name.replace("/", ".").split(".")
    if not h5py.is_hdf5(path):
        value = loadmat(path, variable_names=[top])[top]
        for field in fields:
            value = value[field].item()
        return value if value.dtype == object else None
    with h5py.File(path, "r") as file:
        references = file["/".join([top, *fields])][()]
        if references.dtype != object:
            return None
        cells = np.empty(references.shape, dtype=object)
        for index, reference in np.ndenumerate(references):
            is_empty = file[reference].attrs.get("MATLAB_empty", False)
            cells[index] = np.empty(0) if is_empty else file[reference][()]
    return cells
