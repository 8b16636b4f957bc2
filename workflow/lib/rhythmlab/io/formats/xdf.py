"""XDF, as LabRecorder writes it: one regular stream, with the markers of the others."""

import logging
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.clock import clock_from_times
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.streams import Channel, Stream, from_streams, named_streams, unique_names
from rhythmlab.io.limits import LARGEST_LOADED_MB, check_size
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_KINDS = {"trigger": "stim", "stim": "stim"} | {own: own for own in ("eeg", "eog", "emg", "ecg")}
_RATE_SLACK = 0.01


def open_file(path: Path, read: Read) -> Continuous:
    check_size(path, LARGEST_LOADED_MB, "Export the stream that you need as EDF or FIF.")
    logging.getLogger("pyxdf").setLevel(logging.ERROR)
    with reading(path):
        streams = [own for own in pyxdf.load_xdf(str(path))[0] if len(own["time_stamps"])]
    regular = [
        own
        for own in streams
        if float(_field(own, "nominal_srate")) and _field(own, "channel_format") != "string"
    ]
    signal = _choose(path, regular, read)
    samples, nominal_hz = signal["time_series"], float(_field(signal, "nominal_srate"))
    measured_hz, _ = clock_from_times(path, signal["time_stamps"])
    if is_off := abs(measured_hz / nominal_hz - 1) > _RATE_SLACK:
        warn(
            f"{path}: its stream claims {nominal_hz:g} Hz, but came at {measured_hz:.5g} Hz, which "
            "counts. It may have lost samples."
        )
    sfreq, clock = clock_from_times(path, signal["time_stamps"], None if is_off else nominal_hz)
    edges = np.rint(clock.edges_s * sfreq).astype(int)
    stream = Stream(
        sfreq,
        np.diff(edges).tolist(),
        lambda stretch, rows, start, stop: samples[edges[stretch] :][start:stop, list(rows)].T,
    )
    markers = [
        events_frame(
            own["time_stamps"],
            [0] * len(own["time_stamps"]),
            [as_text(sample[0]) for sample in own["time_series"]],
        )
        for own in streams
        if _field(own, "channel_format") == "string" or _field(own, "type").startswith("Marker")
    ]
    return from_streams(
        path, [stream], _channels(signal), clock, in_order(events_frame(), *markers), read
    )


def _field(stream: Any, name: str) -> str:
    return _first(stream["info"], name) or ""


def _first(element: Any, name: str) -> Any:
    """pyxdf gives each XML element as a list."""
    return next(iter((element or {}).get(name) or []), None)


def _choose(path: Path, streams: list[Any], read: Read) -> Any:
    names = unique_names([_field(own, "name") for own in streams])
    of_brain = [n for n, own in enumerate(streams) if _field(own, "type").casefold() == "eeg"]
    chosen = named_streams(path, read.signal or (), names) or of_brain or range(len(streams))
    if len(chosen) != 1:
        raise InputError(
            f"{path}: name one of its regular streams ({listing(names)}) in read.signal."
        )
    if len(streams) > 1 and not read.signal:
        warn(
            f"{path}: of its streams ({listing(names)}), {names[chosen[0]]} was read. See "
            "read.signal."
        )
    return streams[chosen[0]]


def _channels(stream: Any) -> list[Channel]:
    count = stream["time_series"].shape[1]
    listed: list[Any] = (_first(_first(stream["info"], "desc"), "channels") or {}).get(
        "channel", []
    )
    return [
        Channel(
            _first(own, "label") or f"ch{row + 1}",
            _first(own, "unit") or "",
            _KINDS.get((_first(own, "type") or _field(stream, "type")).casefold(), "misc"),
            0,
            row,
        )
        for row, own in enumerate(listed if len(listed) == count else [{}] * count)
    ]
