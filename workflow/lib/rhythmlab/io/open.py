"""Open a recording of any supported format, with its side tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.text_signals import TEXT_ENDINGS
from rhythmlab.io.read_settings import MM_PER_UNIT, Read
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import as_flag, as_text, is_bad_span, is_join, read_events
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.tables.side_tables import read_channels, read_electrodes, read_spikes

ARRAY_ENDINGS = (".mat", ".npy", ".npz", *TEXT_ENDINGS)


@dataclass(frozen=True)
class Wanted:
    """The further columns that a study reads from the events and electrodes, if they are there."""

    numbers: Sequence[str] = ()
    flags: Sequence[str] = ()
    texts: Sequence[str] = ()
    electrode_texts: Sequence[str] = ()


class HeldRow(dict[str, str]):
    """A sheet's row whose recording is in memory, and in no file."""

    def __init__(self, cells: Row, recording: Continuous | Trials) -> None:
        super().__init__(cells)
        self.recording = recording


def open_recording(row: Row, read: Read, wanted: Wanted = Wanted()) -> Continuous | Trials:
    """Open a sheet's row. Side tables replace what the file holds, but for BAD spans and joins."""
    if isinstance(row, HeldRow):
        return row.recording
    recording = _open_file(Path(row["path"]), read)
    if row.get("channels"):
        recording = _with_channels(recording, Path(row["channels"]))
    if row.get("electrodes"):
        electrodes = read_electrodes(Path(row["electrodes"]), wanted.electrode_texts)
        unit = read.position_unit or row.get("position_unit") or "mm"
        if unit not in MM_PER_UNIT:
            raise InputError(
                f"{row['electrodes']}: its position_unit is '{unit}'. Use {listing(MM_PER_UNIT)}."
            )
        electrodes[["x", "y", "z"]] *= MM_PER_UNIT[unit]
        recording = replace(recording, electrodes=electrodes)
    if isinstance(recording, Trials):
        for table in ("events", "spikes"):
            if row.get(table):
                raise InputError(
                    f"{recording.path}: is already cut into trials, so the {table} table "
                    f"{row[table]} cannot apply. Empty that cell of the sheet, and use `read:`."
                )
        return replace(recording, columns=_typed(recording.columns, wanted, recording.path))

    events = _typed(recording.events, wanted, recording.path)
    if row.get("events"):
        listed = read_events(Path(row["events"]), wanted.numbers, wanted.flags, wanted.texts)
        _check_time_unit(listed["onset"], "onsets", recording, row["events"])
        if listed["duration"].median() > recording.duration_s + 1:
            raise InputError(
                f"{row['events']}: its durations are longer than {recording.path} "
                f"({recording.duration_s:g} s). "
                "If they are in milliseconds or samples, convert them to seconds."
            )
        merged = pd.concat(
            [listed, events[is_bad_span(events)][["onset", "duration", "trial_type"]]]
        )
        events = merged.sort_values("onset", kind="stable", ignore_index=True)
    if row.get("spikes"):
        spikes = read_spikes(Path(row["spikes"]))
        _check_time_unit(spikes["time"], "spikes", recording, row["spikes"])
        recording = replace(recording, spikes=spikes)
    # EEGLAB gives a join the length of what was cut out, which is no longer there.
    return replace(
        recording, events=events.assign(duration=events["duration"].mask(is_join(events), 0))
    )


def _open_file(path: Path, read: Read) -> Continuous | Trials:
    recording: Continuous | Trials
    if path.suffix.lower() in ARRAY_ENDINGS:
        from rhythmlab.io.formats.arrays import open_arrays

        return open_arrays(path, read)
    if path.suffix.lower() == ".nwb":
        from rhythmlab.io.formats.nwb import open_nwb

        recording = open_nwb(path, read)
    elif path.suffix.lower() in (".edf", ".bdf"):
        from rhythmlab.io.formats.edf import open_edf

        recording = open_edf(path, read)
    else:
        from rhythmlab.io.formats.mne_formats import open_mne

        recording = open_mne(path, read)
    if isinstance(read.sfreq, float) and abs(read.sfreq / recording.sfreq - 1) > 1e-4:
        raise InputError(
            f"{path}: is sampled at {recording.sfreq:g} Hz, but read.sfreq is {read.sfreq:g}. "
            "Remove the setting: this format states its own rate."
        )
    return recording


def _with_channels(recording: Continuous | Trials, path: Path) -> Continuous | Trials:
    table = read_channels(path)
    if unknown := [name for name in table.index[table["is_bad"]] if name not in recording.channels]:
        raise InputError(
            f"{path}: marks {listing(unknown)} as bad, which {recording.path} lacks. Make the "
            "names match."
        )
    # An MEG file tells its kinds of sensor apart better than the table does.
    stated = {
        name: kind for name, kind in table["kind"].items() if kind and not kind.startswith("meg")
    }
    kinds = tuple(
        stated.get(name, kind)
        for name, kind in zip(recording.channels, recording.kinds, strict=True)
    )
    return replace(
        recording,
        kinds=kinds,
        bad_channels=recording.bad_channels | set(table.index[table["is_bad"]]),
    )


def _typed(table: pd.DataFrame, wanted: Wanted, path: Path) -> pd.DataFrame:
    """Give columns that came from inside a file the types that a side table's would have."""
    typed = table.copy()
    for names, convert in (
        (wanted.numbers, float),
        (wanted.flags, as_flag),
        (wanted.texts, as_text),
    ):
        for name in filter(table.__contains__, names):
            try:
                typed[name] = table[name].map(convert)
            except (TypeError, ValueError) as error:
                raise InputError(f"{path}: its {name} is not usable: {error}.") from error
    return typed


def _check_time_unit(times: pd.Series, kind: str, recording: Continuous, source: str) -> None:
    late = times > recording.duration_s
    if late.mean() >= 0.5:
        raise InputError(
            f"{source}: {late.sum()} of {len(late)} {kind} lie past the end of {recording.path} "
            f"({recording.duration_s:g} s). If they are in milliseconds or samples, convert "
            "them to seconds from the first sample."
        )
