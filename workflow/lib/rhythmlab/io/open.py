"""Open a recording of any supported format."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.io.events import is_bad_span, read_events
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.sheet import Row

_ARRAY_ENDINGS = (".mat", ".npy", ".npz")


def open_recording(
    row: Row, read: Read, event_numbers: Sequence[str] = (), event_flags: Sequence[str] = ()
) -> Continuous | Trials:
    """The recording of a sheet's row. An events table replaces the file's own annotations,
    except for its BAD spans.
    """
    recording = _open_file(Path(row["path"]), read)
    if not row.get("events"):
        return recording
    if isinstance(recording, Trials):
        raise InputError(
            f"{recording.path}: is already cut into trials, so the events table {row['events']} "
            "cannot apply. Empty that cell of the sheet, and name the labels in read.labels."
        )
    events = read_events(Path(row["events"]), event_numbers, event_flags)
    _check_time_unit(events, recording, row["events"])
    merged = pd.concat([events, recording.events[is_bad_span(recording.events)]])
    return replace(recording, events=merged.sort_values("onset", kind="stable", ignore_index=True))


def _open_file(path: Path, read: Read) -> Continuous | Trials:
    if path.suffix.lower() in _ARRAY_ENDINGS:
        from rhythmlab.io.array_files import open_arrays

        return open_arrays(path, read)
    from rhythmlab.io.mne_files import open_mne

    recording = open_mne(path, read)
    if isinstance(read.sfreq, float) and abs(read.sfreq / recording.sfreq - 1) > 1e-4:
        raise InputError(
            f"{path}: is sampled at {recording.sfreq:g} Hz, but read.sfreq is {read.sfreq:g}. "
            "Remove the setting: this format states its own rate."
        )
    return recording


def _check_time_unit(events: pd.DataFrame, recording: Continuous, source: str) -> None:
    late = events["onset"] > recording.duration_s
    if late.mean() >= 0.5:
        raise InputError(
            f"{source}: {late.sum()} of {len(late)} onsets lie past the end of {recording.path} "
            f"({recording.duration_s:g} s). If they are in milliseconds or samples, convert "
            "them to seconds from the first sample."
        )
