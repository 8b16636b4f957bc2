"""Recordings stored as bare arrays, which the `read:` block describes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.formats.fieldtrip import find_struct, open_fieldtrip
from rhythmlab.io.formats.stored_array import StoredArray, in_memory
from rhythmlab.io.formats.text_signals import Columns, clock_of_column
from rhythmlab.io.formats.variables import load_variables, variable
from rhythmlab.io.limits import MOST_CHANNELS
from rhythmlab.io.read_settings import Read, volts_per
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.spikes.stored_times import spikes_of_trials
from rhythmlab.io.tables.events import as_text, events_frame

_AXES = ("trials", "channels", "time")


def open_file(path: Path, read: Read) -> Continuous | Trials:
    variables = load_variables(path)
    prefix = find_struct(path, variables, read)
    if prefix is not None:
        recording = open_fieldtrip(path, variables, prefix, read)
    else:
        recording = _open_arrays(path, variables, read)
    if isinstance(recording, Trials) and read.spikes:
        return replace(recording, spikes=spikes_of_trials(recording, variables, read))
    return recording


def _open_arrays(path: Path, variables: Mapping[str, Any], read: Read) -> Continuous | Trials:
    clock = None
    if isinstance(variables, Columns) and "array" not in variables:
        read, clock = _with_columns(path, variables, read)
    names = read.signal or _only_variable(path, variables)
    labels = _labels(path, variables, read.labels, "read.labels") if read.labels else None
    columns = {
        ours: _labels(path, variables, theirs, "read.columns")
        for ours, theirs in read.columns.items()
    }
    n_labels = {len(values) for values in (labels, *columns.values()) if values is not None}
    if len(n_labels) > 1:
        raise InputError(f"{path}: the variables of read.labels and read.columns differ in length.")
    counts = {"trials": n_labels.pop()} if n_labels else {}
    if read.channels and len(names) == 1:
        counts["channels"] = len(read.channels)
    arrays = [_numbers(path, variables, name, "read.signal") for name in names]
    if len({array.shape for array in arrays}) > 1:
        shapes = listing(f"{name} {array.shape}" for name, array in zip(names, arrays, strict=True))
        raise InputError(f"{path}: the variables of read.signal differ in shape: {shapes}.")
    axes = _find_axes(path, names[0], arrays[0].shape, read.axes, counts)
    lengths = dict(zip(axes, arrays[0].shape, strict=True))

    def load(array: StoredArray, times: slice) -> Array:
        piece = array[tuple(times if axis == "time" else slice(None) for axis in axes)]
        return _trials_channels_time(piece, axes)

    def load_piece(picks: Sequence[int], start: int, stop: int) -> Array:
        data = np.concatenate([load(array, slice(start, stop))[0] for array in arrays])
        return np.asarray(data[list(picks)] * scales[list(picks), None])

    channels_per_array = lengths.get("channels", 1)
    channels = _channel_names(path, names, len(arrays) * channels_per_array, read)
    stated_units = variables.units if isinstance(variables, Columns) else {}
    spelt: list[str] = []
    for name in names:
        spelt += [stated_units.get(name) or read.unit] * channels_per_array
    scales = read.scale * np.array([volts_per(unit) or 1.0 for unit in spelt])
    shared: dict[str, Any] = {
        "path": path,
        "sfreq": _sampling_rate(path, variables, read),
        "channels": channels,
        "units": tuple("V" if volts_per(unit) else "a.u." for unit in spelt),
        "kinds": ("misc",) * len(channels),
    }
    if "trials" in axes:
        data = np.concatenate([load(array, slice(None)) for array in arrays], axis=1, dtype=float)
        data *= scales[:, None]
        return Trials(
            **shared, data=data, tmin=read.tmin, labels=labels, columns=pd.DataFrame(columns)
        )
    states = {
        name: partial(_per_sample, path, variables, name, lengths["time"])
        for name in variables
        if name not in names
    }
    if clock:
        shared |= {"clock": clock, "events": clock.events(path, events_frame())}
    return Continuous(**shared, n_samples=lengths["time"], read=load_piece, states=states)


def _per_sample(path: Path, variables: Mapping[str, Any], name: str, n_samples: int) -> Array:
    if isinstance(variables, Columns) and variables[name].dtype == object:
        return variables[name]
    stored = _numbers(path, variables, name, "read.codes")
    if stored.shape != (n_samples,):
        raise InputError(
            f"{path}: '{name}' has shape {stored.shape}, but read.codes and read.result need a "
            f"value at each of the {n_samples} samples."
        )
    return np.asarray(np.nan_to_num(stored[(slice(None),)].astype(float)))


def _with_columns(path: Path, columns: Columns, read: Read) -> tuple[Read, Clock | None]:
    """Every column of numbers is a channel, but for those of time and of event codes."""
    time = columns.time_column()
    others = [name for name in columns if name not in (time, read.result, *read.codes)]
    texts = [name for name in others if columns[name].dtype == object]
    if texts and not read.signal:
        warn(f"{path}: the text in {listing(texts)} was left out. read.codes makes events of it.")
    signal = read.signal or tuple(name for name in others if name not in texts)
    if not signal:
        raise InputError(f"{path}: has no column of samples. Check read.signal and read.codes.")
    sfreq = read.sfreq
    clock = None
    if time and not isinstance(sfreq, str):
        sfreq, clock = clock_of_column(path, columns.seconds(time), sfreq)
    return read.model_copy(update={"signal": signal, "sfreq": sfreq}), clock


def _only_variable(path: Path, variables: Mapping[str, Any]) -> tuple[str, ...]:
    if len(variables) != 1:
        raise InputError(
            f"{path}: holds {listing(variables)}. Name the one with the signal in read.signal."
        )
    return tuple(variables)


def _numbers(path: Path, variables: Mapping[str, Any], name: str, setting: str) -> StoredArray:
    value = variable(variables, name, path, setting)
    problem = (
        f"{path}: '{name}', which {setting} names, is not one array of real numbers. If it is a "
        "cell array of trials, cut them to one length and save them as a matrix."
    )
    try:
        array = value if isinstance(value, StoredArray) else in_memory(np.asarray(value))
    except ValueError as error:
        raise InputError(problem) from error
    if array.dtype.kind not in "fiu" or 0 in array.shape:
        raise InputError(problem)
    return array


def _labels(path: Path, variables: Mapping[str, Any], name: str, setting: str) -> tuple[str, ...]:
    values = np.squeeze(np.asarray(variable(variables, name, path, setting), dtype=object))
    if values.ndim > 1:
        raise InputError(
            f"{path}: '{name}' has shape {values.shape}, but {setting} needs one value per trial."
        )
    return tuple(as_text(value) for value in np.atleast_1d(values))


def _find_axes(
    path: Path,
    name: str,
    shape: tuple[int, ...],
    stated: tuple[str, ...] | None,
    counts: dict[str, int],
) -> tuple[str, ...]:
    """The one order of axes that fits the numbers of labels and channel names."""
    if stated and len(stated) != len(shape):
        raise InputError(
            f"{path}: '{name}' has shape {shape}, but read.axes names {len(stated)} axes. "
            "Name each axis that is longer than 1."
        )

    def fits(axes: tuple[str, ...]) -> bool:
        lengths = dict(zip(axes, shape, strict=True))
        return "time" in axes and all(lengths.get(axis, 1) == n for axis, n in counts.items())

    orders = [stated] if stated else list(permutations(_AXES, len(shape)))
    fitting = [axes for axes in orders if fits(axes)]
    if not stated:  # assume no axis that the settings give no reason for
        fitting = [axes for axes in fitting if set(axes) - {"time"} <= set(counts)] or fitting
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        options = " or ".join(f"[{', '.join(axes)}]" for axes in fitting[:4])
        raise InputError(
            f"{path}: cannot tell which axis of '{name}' {shape} is which. Set read.axes, for "
            f"example to {options}."
        )
    words = {"trials": "labels", "channels": "channel names"}
    given = " and ".join(f"{count} {words[axis]}" for axis, count in counts.items())
    raise InputError(
        f"{path}: '{name}' has shape {shape}, which does not fit "
        f"{given or 'trials × channels × time'}. Check read.signal, read.labels and read.axes."
    )


def _trials_channels_time(array: Array, axes: tuple[str, ...]) -> Array:
    absent = [axis for axis in _AXES if axis not in axes]
    padded = array.reshape(array.shape + (1,) * len(absent))
    return padded.transpose([[*axes, *absent].index(axis) for axis in _AXES])


def _channel_names(path: Path, names: tuple[str, ...], count: int, read: Read) -> tuple[str, ...]:
    if count > MOST_CHANNELS:
        raise InputError(
            f"{path}: would have {count} channels, and the limit is {MOST_CHANNELS}. Check "
            "read.axes."
        )
    if read.channels is None and len(names) == count:
        short = tuple(name.replace("/", ".").rpartition(".")[2] for name in names)
        return short if len(set(short)) == count and path.suffix.lower() == ".mat" else names
    if read.channels is None:
        return tuple(f"ch{number}" for number in range(1, count + 1))
    if len(set(read.channels)) != count or len(read.channels) != count:
        raise InputError(f"{path}: has {count} channels. Give each its own name in read.channels.")
    return read.channels


def _sampling_rate(path: Path, variables: Mapping[str, Any], read: Read) -> float:
    if read.sfreq is None:
        raise InputError(f"{path}: does not say its sampling rate. Give it in Hz as read.sfreq.")
    if not isinstance(read.sfreq, str):
        return read.sfreq
    stored = _numbers(path, variables, read.sfreq, "read.sfreq")
    rate = np.unique(stored[(slice(None),) * len(stored.shape)])  # it may be given per channel
    if rate.size != 1 or not 0 < rate[0] < np.inf:
        raise InputError(f"{path}: '{read.sfreq}' is not one positive number. Check read.sfreq.")
    return float(rate[0])
