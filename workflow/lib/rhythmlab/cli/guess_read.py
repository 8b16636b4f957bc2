"""The `read:` block that a file of bare arrays seems to need."""

import json
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from rhythmlab.io.formats.fieldtrip import fieldtrip_structs
from rhythmlab.io.formats.stored_array import StoredArray, loaded
from rhythmlab.io.formats.text_signals import Columns
from rhythmlab.io.spikes.stored_times import is_counts

_RATE_NAME = re.compile(r"(^|[._]|lfp|eeg)(fs|sf|sr|sfreq|srate|fsample|rate|sampl\w*)($|_)", re.I)
_TIME_NAME = re.compile(r"(^|[._])(t|time\w*)$", re.IGNORECASE)
_OF_SPIKES = re.compile(r"spike|spk|unit|wave|cluster|snip|^par\.", re.IGNORECASE)
_OF_HISTORY = re.compile(r"(^|\.)(cfg|hdr|orig\w*)\.", re.IGNORECASE)
_MOST_LABELS = 12
_MOST_LOADED = 5e7


def read_block(variables: Mapping[str, Any]) -> list[str]:
    """Lines of YAML. What the file gives no hint of is left as a comment."""
    structs = [prefix.rstrip(".") for prefix in fieldtrip_structs(variables)]
    if len(structs) > 1:
        return ["read:", f"  signal: {structs[0]}  # unsure: it has {', '.join(structs)}"]
    if structs:
        return []
    if isinstance(variables, Columns) and "array" not in variables:
        if variables.time_column():
            return [] if variables.units else ["# read: {unit: uV}"]
        return ["read:", "  # sfreq: 1000  # needed: the sampling rate in Hz", "  # unit: uV"]
    arrays = {}
    for name, value in variables.items():
        array = _numeric(value)
        if array is not None and not _OF_HISTORY.search(name):
            arrays[name] = array
    signals = {
        name: array
        for name, array in arrays.items()
        if array.shape and not _TIME_NAME.search(name) and not _OF_SPIKES.search(name)
    }
    if not signals:
        if any(map(_OF_SPIKES.search, arrays)):
            return [
                "# It seems to hold spikes, and no signal. Give it in the sheet's `spikes` column."
            ]
        return ["# read: no variable looks like a signal"]
    shape = max((array.shape for array in signals.values()), key=np.prod)
    size = np.prod(shape)
    names = [name for name, array in signals.items() if array.shape == shape]
    # One array of counts beside others of its shape is taken for binned spikes.
    binned = [name for name in names if size < _MOST_LOADED and is_counts(loaded(signals[name]))]
    if len(binned) != 1 or len(names) == 1:
        binned = []
    rivals = [
        name
        for name, array in signals.items()
        if name not in names and 20 * np.prod(array.shape) > size
    ]
    names = [name for name in names if name not in binned]
    lines = [f"signal: {names[0] if len(names) == 1 else json.dumps(names)}" + _unsure(rivals)]
    times = _times(arrays, shape)
    lines += [
        _rate_line(arrays, names[0], times),
        *_layout_lines(variables, names, shape, times, is_one_channel=bool(binned)),
    ]
    lines += [
        f"spikes: {name}  # unsure: it looks like a count of spikes at each sample"
        for name in binned
    ]
    return ["read:", *(f"  {line}" for line in [*lines, "# unit: uV"])]


def label_count(value: Any) -> int:
    """Its length if it is a list of a few different values, and else 0."""
    if isinstance(value, np.ndarray):
        value = value.squeeze().tolist() if value.squeeze().ndim == 1 else None
    if not isinstance(value, list) or not all(
        isinstance(item, int | float | str) for item in value
    ):
        return 0
    return len(value) if 1 < len(set(value)) <= min(_MOST_LABELS, len(value) / 2) else 0


def _unsure(others: list[str]) -> str:
    return f"  # unsure: it also has {', '.join(others[:4])}" if others else ""


def _times(arrays: Mapping[str, Any], shape: tuple[int, ...]) -> Any:
    """The first vector that is named as times and fits an axis of the signal; else None."""
    for name, array in arrays.items():
        is_named_so = _TIME_NAME.search(name) and not _OF_SPIKES.search(name)
        if is_named_so and len(array.shape) == 1 and array.shape[0] in shape:
            return loaded(array)
    return None


def _rate_line(arrays: Mapping[str, Any], signal: str, times: Any) -> str:
    """The rate of a spike clock is never the signal's. Among others, the nearest name leads."""
    rates = {
        name: float(np.ravel(loaded(array))[0])
        for name, array in arrays.items()
        if _RATE_NAME.search(name)
        and 0 < np.prod(array.shape) < 1000
        and np.ptp(loaded(array).astype(float)) == 0
    }
    words = set(re.split(r"[._]", signal.casefold()))
    ranked = sorted(
        (name for name in rates if not _OF_SPIKES.search(name)),
        key=lambda name: (-sum(word in name.casefold() for word in words), rates[name]),
    )
    by_times = (len(times) - 1) / np.ptp(times) if times is not None and np.ptp(times) else None
    if by_times:  # they may be in seconds or in milliseconds
        possible_hz = [by_times, 1e3 * by_times]
        ranked = [name for name in ranked if np.isclose(rates[name], possible_hz, rtol=1e-3).any()]
    others = [f"{name} ({rate:g})" for name, rate in rates.items() if name not in ranked[:1]]
    if ranked:
        return f"sfreq: {ranked[0]}" + (_unsure(others) if by_times is None else "")
    if by_times:
        return f"sfreq: {by_times:.6g}  # unsure: if its times are in seconds"
    hint = f"; {', '.join(others)} seems to be the spikes'" if others else ""
    return f"# sfreq: 1000  # needed: the sampling rate in Hz{hint}"


def _layout_lines(
    variables: Mapping[str, Any],
    names: list[str],
    shape: tuple[int, ...],
    times: Any,
    *,
    is_one_channel: bool,
) -> list[str]:
    time_axis = shape.index(len(times)) if times is not None else int(np.argmax(shape))
    others = [length for axis, length in enumerate(shape) if axis != time_axis]
    fitting = [
        name
        for name, value in variables.items()
        if name not in names and label_count(value) in others
    ]
    lines = []
    n_trials = None
    n_channel_axes = 0 if is_one_channel else 1
    if fitting:
        lines.append(f"labels: {fitting[0]}" + _unsure(fitting[1:]))
        n_trials = label_count(variables[fitting[0]])
    elif len(others) > n_channel_axes:
        n_trials = max(others)
    if others:
        axes = ["time" if axis == time_axis else "channels" for axis in range(len(shape))]
        for axis, length in enumerate(shape):
            if length == n_trials and axis != time_axis:
                axes[axis] = "trials"
                break
        is_sure = bool(fitting) and len(set(shape)) == len(shape)
        doubt = "" if n_trials else "; or trials in place of channels"
        lines.append(
            f"axes: [{', '.join(axes)}]  # {'' if is_sure else 'unsure: '}for its shape of "
            f"{' × '.join(map(str, shape))}{doubt}"
        )
    if n_trials:
        start = f"tmin: {times[0]:g}  #" if times is not None else "# tmin: -1.0  # needed:"
        lines.append(f"{start} the first sample's time from the stimulus, in seconds")
    return lines


def _numeric(value: Any) -> Any:
    if isinstance(value, int | float | np.ndarray):
        value = np.squeeze(value)
    is_array = isinstance(value, np.ndarray | StoredArray)
    return value if is_array and value.dtype.kind in "fiub" else None
