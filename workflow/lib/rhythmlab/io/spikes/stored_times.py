"""Spike times in MAT and NumPy files: vectors, a cell for each unit and trial, or counts."""

from collections.abc import Mapping
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.stored_array import StoredArray, loaded
from rhythmlab.io.formats.variables import load_variables, variable
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Signals, Trials
from rhythmlab.io.spikes.curation import kept_units, ticks_per_second

_MOST_PER_SAMPLE = 5
_WAVE_CLUS = "cluster_class"
"""Wave_clus writes each spike's cluster, 0 for none, beside its time in ms."""


def spikes_of_trials(trials: Trials, variables: Mapping[str, Any], read: Read) -> pd.DataFrame:
    """`electrode`, `unit`, `trial` and `time`, in seconds from the stimulus."""
    path = trials.path
    n_trials = len(trials.data)
    stored = variable(variables, str(read.spikes), path, "read.spikes")
    counts = _counts(stored, (n_trials, trials.data.shape[2]), read)
    if counts is not None:
        return _binned(path, counts, trials, trials.tmin or 0, read)
    with reading(path):
        cells = _cell_array(path, str(read.spikes))
    if (
        cells is None
        or cells.ndim != 2
        or (cells.shape[0] == n_trials) == (cells.shape[1] == n_trials)
    ):
        raise InputError(
            f"{path}: read.spikes must name a MAT cell array of spike times, {n_trials} trials by "
            "some other number of units, a field of such a struct array, or counts at every sample."
        )
    by_unit = cells if cells.shape[1] == n_trials else cells.T
    electrodes = _electrodes(path, len(by_unit), trials, read)
    trains = [_train(path, cell) for cell in by_unit.ravel()]
    lengths = [len(train) for train in trains]
    units = np.arange(1, len(by_unit) + 1).astype(str)
    return pd.DataFrame(
        {
            "electrode": np.repeat(np.repeat(electrodes, n_trials), lengths),
            "unit": np.repeat(np.repeat(units, n_trials), lengths),
            "trial": np.repeat(np.tile(np.arange(n_trials), len(by_unit)), lengths),
            "time": np.concatenate(trains) / ticks_per_second(read, trials.sfreq),
        }
    )


def spikes_of_vectors(path: Path, recording: Continuous, read: Read) -> pd.DataFrame:
    """`electrode`, `unit` and `time`, in seconds."""
    variables = load_variables(path)
    name = read.spikes or (_WAVE_CLUS if _WAVE_CLUS in variables else None)
    if name is None and len(variables) != 1:
        raise InputError(
            f"{path}: holds {listing(variables)}. Name the one with the spike times in read.spikes."
        )
    stored = loaded(variable(variables, name or next(iter(variables)), path, "read.spikes"))
    if name == _WAVE_CLUS:
        return _wave_clus(path, np.reshape(stored, (-1, 2)), recording, read)
    counts = _counts(stored, (1, recording.n_samples), read)
    if counts is not None:
        return _binned(path, counts, recording, 0, read).drop(columns="trial")
    if read.spike_unit is None:
        raise InputError(
            f"{path}: does not say the unit of its spike times. Set read.spike_unit to s, ms, us, "
            "samples, or the rate of their clock in Hz."
        )
    vectors = stored if isinstance(stored, list) else [stored]
    trains = [_train(path, vector) for vector in vectors]
    lengths = [len(train) for train in trains]
    return pd.DataFrame(
        {
            "electrode": np.repeat(_electrodes(path, len(trains), recording, read), lengths),
            "unit": np.repeat(np.arange(1, len(trains) + 1).astype(str), lengths),
            "time": np.concatenate(trains) / ticks_per_second(read, recording.sfreq),
        }
    )


def is_counts(values: Array) -> bool:
    """Whether these could be the spikes in each sample: mostly none, and never many."""
    return bool(
        np.isin(values, range(_MOST_PER_SAMPLE + 1)).all()
        and 0 < np.count_nonzero(values) < values.size / 2
    )


def _counts(stored: Any, shape: tuple[int, int], read: Read) -> Array | None:
    """Units × trials × samples, if that is what is stored. `shape` is the signal's."""
    if not isinstance(stored, np.ndarray | StoredArray) or stored.dtype.kind not in "fiub":
        return None
    if shape[1] not in stored.shape:
        return None
    values = np.squeeze(loaded(stored))
    if not is_counts(values):
        return None
    values = values.reshape(values.shape + (1,) * (3 - values.ndim))
    # Where lengths tie, the axes are in the order of the signal's.
    if shape[0] == shape[1] and read.axes and read.axes.index("time") < read.axes.index("trials"):
        values = values.T
    if values.ndim != 3:
        return None
    for order in permutations(range(3)):
        counts: Array = values.transpose(order)
        if counts.shape[1:] == shape:
            return counts
    return None


def _binned(path: Path, counts: Array, recording: Signals, tmin: float, read: Read) -> pd.DataFrame:
    """A row for each spike in `counts`, which are units × trials × samples."""
    where = np.nonzero(counts)
    n_spikes = counts[where].astype(int)
    unit, trial, sample = (indices.repeat(n_spikes) for indices in where)
    electrodes = np.array(_electrodes(path, len(counts), recording, read))
    columns = {"electrode": electrodes[unit], "unit": (unit + 1).astype(str), "trial": trial}
    return pd.DataFrame(columns).assign(time=tmin + sample / recording.sfreq)


def _wave_clus(path: Path, table: Array, recording: Continuous, read: Read) -> pd.DataFrame:
    clusters = np.unique(table[:, 0])
    labels = ["good" if number else "noise" for number in clusters]
    kept = clusters[kept_units(path, labels, read)]
    cluster, times = table[np.isin(table[:, 0], kept)].T
    per_second = ticks_per_second(read, recording.sfreq) if read.spike_unit else 1e3
    (electrode,) = _electrodes(path, 1, recording, read)
    return pd.DataFrame(
        {
            "electrode": electrode,
            "unit": cluster.astype(int).astype(str),
            "time": times / per_second,
        }
    )


def _train(path: Path, stored: Any) -> Array:
    times = np.squeeze(stored)
    if times.dtype.kind not in "fiu" or (times.size and times.ndim > 1):
        raise InputError(
            f"{path}: read.spikes does not lead to vectors of times. If it is a struct, add the "
            "field, as in units.times."
        )
    return np.asarray(times[np.isfinite(times)] if times.ndim else [times], dtype=float).ravel()


def _electrodes(path: Path, n_units: int, recording: Signals, read: Read) -> tuple[str, ...]:
    electrodes = read.spike_electrodes or recording.channels
    if len(electrodes) == 1:
        return electrodes * n_units
    if len(electrodes) != n_units:
        raise InputError(
            f"{path}: has {n_units} units. Name the channel of each in read.spike_electrodes."
        )
    if not read.spike_electrodes:
        warn(
            f"{path}: its units are taken to be on the channels in order. Say so, or otherwise, in "
            "read.spike_electrodes."
        )
    return electrodes


def _cell_array(path: Path, name: str) -> Any:
    """Read directly, since the general reader flattens cell arrays and loses their shape."""
    import h5py
    from scipy.io import loadmat

    if path.suffix.lower() != ".mat":
        return None
    top, *fields = name.replace("/", ".").split(".")
    if h5py.is_hdf5(path):
        with h5py.File(path, "r") as file:
            value = _resolved(file["/".join([top, *fields])])
    else:
        value = loadmat(path, variable_names=[top])[top]
        for field in fields:
            value = value[field].item() if value.size == 1 else value[field]
    if value.dtype != object:
        return None
    has_inner_cells = 1 in value.shape and all(cell.dtype == object for cell in value.flat)
    return np.array([cell.ravel() for cell in value.flat]) if has_inner_cells else value


def _resolved(item: Any) -> Array:
    """MAT 7.3 stores a cell array as references."""
    if item.attrs.get("MATLAB_empty", False):
        return np.empty(0)
    if item.dtype != object:
        return np.asarray(item[()])
    cells = np.empty(item.shape, dtype=object)
    for index, reference in np.ndenumerate(item[()]):
        cells[index] = _resolved(item.file[reference])
    return cells
