"""FieldTrip's raw and timelock structs, which describe themselves."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.clock import joins_at, steady_rate_hz
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.stored_array import loaded
from rhythmlab.io.formats.streams import in_volts, unique_names
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials, labelled, named_column
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_KINDS = {"megmag": "mag", "meggrad": "mag", "megplanar": "grad", "trigger": "stim"}
_SHARED_KINDS = ("eeg", "eog", "emg", "ecg", "ecog", "seeg")
_OF_BARE_ARRAYS = {"axes", "tmin", "channels"}


def fieldtrip_structs(variables: Mapping[str, Any]) -> list[str]:
    """The prefix of each one's fields, as in `data.`; empty if they are the file's variables."""
    prefixes = [name.removesuffix("label") for name in variables if name.endswith("label")]
    return [
        prefix
        for prefix in prefixes
        if re.fullmatch(r"([^.]*\.)?", prefix)  # at the top, or one struct deep
        and f"{prefix}time" in variables
        and {f"{prefix}trial", f"{prefix}avg"} & set(variables)
    ]


def find_struct(path: Path, variables: Mapping[str, Any], read: Read) -> str | None:
    """The one to read, unless `read` takes the file as bare arrays."""
    prefixes = fieldtrip_structs(variables)
    if read.signal:
        return next((prefix for prefix in prefixes if (prefix.rstrip("."),) == read.signal), None)
    for name, value in variables.items():
        cells = value if isinstance(value, list) else []
        if any(isinstance(cell, dict) and "label" in cell for cell in cells):
            raise InputError(
                f"{path}: '{name}' is a cell array of FieldTrip structs. Save each in a file of "
                "its own, or join them with ft_appenddata."
            )
    if len(prefixes) > 1:
        names = listing(prefix.rstrip(".") for prefix in prefixes)
        raise InputError(
            f"{path}: has several FieldTrip structs ({names}). Name one in read.signal."
        )
    return next(iter(prefixes), None)


def open_fieldtrip(
    path: Path, variables: Mapping[str, Any], prefix: str, read: Read
) -> Continuous | Trials:
    fields = {
        name.removeprefix(prefix): value
        for name, value in variables.items()
        if name.startswith(prefix)
    }
    if stated := sorted(read.stated() & _OF_BARE_ARRAYS):
        raise InputError(
            f"{path}: is a FieldTrip struct, which describes itself. Remove read.{stated[0]}."
        )
    if "trial" not in fields:
        raise InputError(
            f"{path}: is FieldTrip's average over trials. Save the trials themselves, as "
            "ft_preprocessing gives them."
        )
    names = unique_names(_texts(fields["label"]))
    trials, times_s = _trials(path, fields, len(names))
    sfreq = _rate(path, fields, times_s)
    kinds = [
        _KINDS.get(kind, kind if kind in _SHARED_KINDS else "misc")
        for kind in _from_header(fields, "chantype", names)
    ]
    spelt = [unit.replace("unknown", "") for unit in _from_header(fields, "chanunit", names)]
    units, gains = in_volts(path, names, spelt, kinds, read)
    trials = [trial * (read.scale * gains[:, None]) for trial in trials]
    header: dict[str, Any] = {
        "path": path,
        "sfreq": sfreq,
        "channels": names,
        "units": units,
        "kinds": tuple(kinds),
    }
    described = _trialinfo(path, fields, len(trials), read)
    labels = tuple(described.iloc[:, 0].map(as_text)) if described.size else None
    firsts_s = np.array([of_trial[0] for of_trial in times_s])
    lengths = np.array([len(of_trial) for of_trial in times_s])
    if len(trials) > 1 and np.ptp(lengths) == 0 and np.ptp(firsts_s) < 0.5 / sfreq:
        stored = Trials(
            **header,
            data=np.array(trials),
            tmin=float(firsts_s[0]),
            labels=labels,
            described=described,
        )
        return labelled(stored, read)
    data = np.concatenate(trials, axis=1)
    edges_s = np.r_[0, lengths.cumsum()] / sfreq
    if len(trials) == 1:
        with reading(path):
            events = _listed_events(fields, sfreq, data.shape[1] / sfreq)
    else:
        warn(f"{path}: its trials differ in their times, so each is an event at its own time 0.")
        has_zero = (firsts_s <= 0.5 / sfreq) & (-firsts_s < lengths / sfreq)
        if not has_zero.all():
            warn(
                f"{path}: {(~has_zero).sum()} trials do not hold their time 0, so their events are "
                "at their first samples. They can serve as spans, but not as a stimulus's time."
            )
        onsets_s = edges_s[:-1] + np.where(has_zero, (-firsts_s).clip(0), 0)
        events = events_frame(
            onsets_s.tolist(), (edges_s[1:] - onsets_s).tolist(), labels or [""] * len(trials)
        )
        for ours, theirs in {**read.columns, "trial_type": read.labels}.items():
            if theirs:
                events[ours] = named_column(path, described, theirs).map(as_text)
        events = in_order(events, joins_at(edges_s[1:-1]))
    return Continuous(
        **header,
        n_samples=data.shape[1],
        read=lambda picks, start, stop: data[list(picks), start:stop],
        events=events,
    )


def _texts(cells: Any) -> list[str]:
    return [as_text(cell) for cell in np.ravel(np.array(cells, dtype=object))]


def _trials(
    path: Path, fields: Mapping[str, Any], n_channels: int
) -> tuple[list[Array], list[Array]]:
    """Channels × samples, and the times. The MAT reader has dropped every axis of length 1."""
    stored = loaded(fields["trial"])
    time = loaded(fields["time"])
    order = as_text(fields.get("dimord", "rpt_chan_time"))
    try:
        time_axes = time if isinstance(time, list) else [time]
        times_s = [np.ravel(axis).astype(float) for axis in time_axes]
        if order not in ("rpt_chan_time", "chan_time", "{rpt}_chan_time"):
            raise ValueError(f"its dimord is {order}")
        if not isinstance(stored, list):
            stored = list(np.reshape(stored, (-1, n_channels, len(times_s[0]))))
        if len(times_s) == 1:  # all trials share it
            times_s *= len(stored)
        for trial, of_trial in zip(stored, times_s, strict=True):
            expected = tuple(length for length in (n_channels, len(of_trial)) if length != 1)
            if np.squeeze(trial).shape != expected:
                raise ValueError(f"a trial has shape {np.shape(trial)}")
        return [np.asarray(trial, float).reshape(n_channels, -1) for trial in stored], times_s
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{path}: has FieldTrip's fields, but its trials do not fit its {n_channels} labels "
            f"and its times ({error}). Save it after ft_datatype_raw, or describe it in `read:`."
        ) from error


def _rate(path: Path, fields: Mapping[str, Any], times_s: list[Array]) -> float:
    """The times count for more than `fsample`, which some functions leave as it was."""
    rates_hz = np.array([steady_rate_hz(of_trial) for of_trial in times_s], dtype=float)
    if not np.ptp(rates_hz) < 1e-3 * rates_hz[0]:
        raise InputError(f"{path}: its times are not evenly spaced. Resample it to one rate.")
    stated = float(np.ravel(fields.get("fsample", np.nan))[0])
    mismatch = abs(stated / rates_hz[0] - 1)  # NaN with no fsample
    if mismatch > 1e-3:
        warn(
            f"{path}: its fsample is {stated:g}, but its times give {rates_hz[0]:g} Hz, which "
            "counts."
        )
    return stated if mismatch <= 1e-3 else float(f"{rates_hz[0]:.9g}")


def _from_header(fields: Mapping[str, Any], name: str, channels: tuple[str, ...]) -> list[str]:
    """The header lists the channels of the original file."""
    labels = _texts(fields.get("hdr.label", []))
    values = _texts(fields.get(f"hdr.{name}", []))
    known = dict(zip(labels, values, strict=True)) if len(labels) == len(values) else {}
    return [known.get(channel, "") for channel in channels]


def _trialinfo(path: Path, fields: Mapping[str, Any], n_trials: int, read: Read) -> pd.DataFrame:
    if "trialinfo" not in fields or not np.size(np.array(fields["trialinfo"], dtype=object)):
        return pd.DataFrame()
    try:
        table = pd.DataFrame(np.array(fields["trialinfo"], dtype=object).reshape(n_trials, -1))
        table.map(lambda cell: cell if isinstance(cell, str) else float(cell))
    except (TypeError, ValueError):
        warn(f"{path}: its trialinfo is not a matrix with a row per trial, and was left out.")
        return pd.DataFrame()
    if table.shape[1] > 1 and n_trials > 1 and not read.labels:
        warn(
            f"{path}: the first of the {table.shape[1]} columns of trialinfo labels the trials. "
            "read.labels chooses another, as in trialinfo2."
        )
    return table.rename(columns=lambda number: f"trialinfo{number + 1}")


def _listed_events(fields: Mapping[str, Any], sfreq: float, duration_s: float) -> pd.DataFrame:
    """`cfg.event` counts the original file's samples, so it serves only at the original rate."""
    columns: list[Any] = [fields.get(f"cfg.event.{name}") for name in ("sample", "type", "value")]
    if (
        any(column is None for column in columns)
        or "sampleinfo" not in fields
        or fields.get("hdr.Fs") != sfreq
    ):
        return events_frame()
    samples, kinds, values = map(_as_list, columns)
    lasting = fields.get("cfg.event.duration", [0] * len(samples))

    def seconds(counts: Any) -> Array:
        return np.array(
            [float(count) / sfreq if np.size(count) else np.nan for count in _as_list(counts)]
        )

    onsets_s = seconds(samples) - np.ravel(fields["sampleinfo"])[0] / sfreq
    labels = [
        "/".join(as_text(part) for part in parts if np.size(part))
        for parts in zip(kinds, values, strict=True)
    ]
    events = events_frame(onsets_s.tolist(), np.nan_to_num(seconds(lasting)).tolist(), labels)
    return events[(events["onset"] + events["duration"] >= 0) & (events["onset"] <= duration_s)]


def _as_list(cells: Any) -> list[Any]:
    """The MAT reader gives a cell array of one as its bare content."""
    return cells if isinstance(cells, list) else [cells]
