"""What a file holds, and the `read:` block that it seems to need."""

import re
import textwrap
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.stored_array import StoredArray
from rhythmlab.io.formats.text_signals import TIME_COLUMNS
from rhythmlab.io.formats.variables import load_variables
from rhythmlab.io.open import ARRAY_ENDINGS, open_recording
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials

_RATE_NAME = re.compile(r"(^|\.)(fs|sf|sr|sfreq|srate|fsample|rate|sampl\w*)$", re.IGNORECASE)
_TIME_NAME = re.compile(r"(^|[._])(t|time\w*)$", re.IGNORECASE)
_MOST_LABELS = 12


def describe(path: Path) -> str:
    if not path.exists():
        raise InputError(f"{path}: does not exist. Check the path.")
    if path.suffix.lower() not in ARRAY_ENDINGS:
        lines = _recording_lines(open_recording({"path": str(path)}, Read()))
        return "\n".join(
            [str(path), *lines, "", "It describes itself, so it needs no `read:` block."]
        )
    variables = load_variables(path)
    width = max(map(len, variables), default=0)
    lines = [f"  {name:{width}}  {_summary(value)}" for name, value in variables.items()]
    return "\n".join(
        [str(path), *lines, "", "A guess, to check and complete:", *read_block(variables)]
    )


def read_block(variables: Mapping[str, Any]) -> list[str]:
    """Lines of YAML. What the file gives no hint of is left as a comment."""
    arrays = {
        name: array for name, value in variables.items() if (array := _numeric(value)) is not None
    }
    signals = {name: a for name, a in arrays.items() if a.shape and not _TIME_NAME.search(name)}
    if not signals:
        return ["# read: no variable looks like a signal"]
    shape = max((a.shape for a in signals.values()), key=np.prod)
    names = [name for name, array in signals.items() if array.shape == shape]
    lines = [f"signal: {names[0] if len(names) == 1 else names}".replace("'", '"')]

    rate = next(
        (name for name in arrays if _RATE_NAME.search(name) and np.prod(arrays[name].shape) < 1000),
        None,
    )
    times = next(
        (
            _values(a)
            for n, a in arrays.items()
            if _TIME_NAME.search(n) and len(a.shape) == 1 and a.shape[0] in shape
        ),
        None,
    )
    if rate:
        lines.append(f"sfreq: {rate}")
    elif times is not None and times[-1] > times[0] and not set(variables) & set(TIME_COLUMNS[:2]):
        lines.append(
            f"sfreq: {(len(times) - 1) / (times[-1] - times[0]):.6g}  # if its times are in seconds"
        )
    elif times is None:
        lines.append("# sfreq: 1000  # needed: the sampling rate in Hz")

    time_axis = shape.index(len(times)) if times is not None else int(np.argmax(shape))
    others = [length for axis, length in enumerate(shape) if axis != time_axis]
    labels = next(
        (n for n, v in variables.items() if n not in names and _label_count(v) in others), None
    )
    n_trials = (
        _label_count(variables[labels]) if labels else max(others) if len(others) > 1 else None
    )
    if labels:
        lines.append(f"labels: {labels}")
    if others:
        axes = [
            "time" if i == time_axis else "trials" if n == n_trials else "channels"
            for i, n in enumerate(shape)
        ]
        doubt = "" if n_trials else "; or trials in place of channels"
        lines.append(
            f"axes: [{', '.join(axes)}]  # for its shape of {' × '.join(map(str, shape))}{doubt}"
        )
    if n_trials:
        start = f"tmin: {times[0]:g}  #" if times is not None else "# tmin: -1.0  # needed:"
        lines.append(f"{start} the first sample's time from the stimulus, in seconds")
    return ["read:", *(f"  {line}" for line in [*lines, "# unit: uV"])]


def _numeric(value: Any) -> Any:
    if isinstance(value, int | float):
        return np.asarray(value)
    if isinstance(value, np.ndarray):
        value = value.squeeze()
    return (
        value
        if isinstance(value, np.ndarray | StoredArray) and value.dtype.kind in "fiub"
        else None
    )


def _values(array: Any) -> Any:
    return array[(slice(None),) * len(array.shape)]


def _label_count(value: Any) -> int:
    """Its length if it is a list of a few different values, and else 0."""
    if isinstance(value, np.ndarray):
        value = value.squeeze().tolist() if value.squeeze().ndim == 1 else None
    if not isinstance(value, list) or not all(
        isinstance(item, int | float | str) for item in value
    ):
        return 0
    return len(value) if 1 < len(set(value)) <= min(_MOST_LABELS, len(value) / 2) else 0


def _summary(value: Any) -> str:
    if isinstance(value, np.ndarray | StoredArray) and value.shape:
        text = f"{' × '.join(map(str, value.shape))} {value.dtype}"
    else:
        text = (
            f"{len(value)} cells" if isinstance(value, list) else textwrap.shorten(repr(value), 60)
        )
    if _label_count(value):
        counts = Counter(np.ravel(value).tolist())
        text += f"; values: {listing(f'{label} ({n})' for label, n in counts.items())}"
    return text


def _recording_lines(recording: Continuous | Trials) -> list[str]:
    facts = {"rate": f"{recording.sfreq:g} Hz"}
    if isinstance(recording, Continuous):
        facts["length"] = f"{recording.duration_s:g} s"
        labels = recording.events["trial_type"].replace("", "unlabelled").tolist()
        if extra := [c for c in recording.events if c not in ("onset", "duration", "trial_type")]:
            facts["columns"] = listing(extra, 40)
    else:
        facts["trials"] = (
            f"{len(recording.data)} of {recording.data.shape[2]} samples, from {recording.tmin:g} s"
        )
        labels = list(recording.labels or ())
    facts["channels"] = f"{len(recording.channels)}: {listing(recording.channels, 300)}"
    facts["types"] = listing(
        f"{n} {kind} in {unit}"
        for (kind, unit), n in Counter(zip(recording.kinds, recording.units, strict=True)).items()
    )
    facts["marked bad"] = listing(sorted(recording.bad_channels))
    facts["events"] = listing(
        (f"{label} ({count})" for label, count in Counter(labels).items()), 40
    )
    if recording.spikes is not None:
        facts["spikes"] = listing(
            f"{name} ({n})" for name, n in Counter(recording.spikes["electrode"]).items()
        )
    if recording.electrodes is not None:
        facts["positions"] = f"{recording.electrodes['x'].count()} electrodes"
    return [
        textwrap.fill(text, 100, initial_indent=f"  {name:11}", subsequent_indent=" " * 13)
        for name, text in facts.items()
    ]
