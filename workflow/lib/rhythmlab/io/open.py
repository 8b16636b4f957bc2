"""Open a recording of any supported format, with its side tables."""

import importlib
from dataclasses import replace
from pathlib import Path

from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.catalogue import readable_format
from rhythmlab.io.idle_keys import (
    refuse_keys_of_other_formats,
    refuse_keys_of_other_layouts,
)
from rhythmlab.io.read_settings import MM_PER_UNIT, Read
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.tables.side_tables import read_channels, read_electrodes
from rhythmlab.io.timed_tables import ExtraColumns, with_events, with_spikes, with_types

_NOTHING_MORE = ExtraColumns()


class HeldRow(dict[str, str]):
    """A sheet's row whose recording is in memory, and in no file."""

    def __init__(self, cells: Row, recording: Continuous | Trials) -> None:
        super().__init__(cells)
        self.recording = recording


def open_recording(
    row: Row, read: Read, extra: ExtraColumns = _NOTHING_MORE
) -> Continuous | Trials:
    """Open a sheet's row. Side tables replace what the file holds, but for BAD spans and joins."""
    if isinstance(row, HeldRow):
        return row.recording
    recording = _open_file(row, read)
    if row.get("channels"):
        recording = _with_channels(recording, Path(row["channels"]))
    if row.get("electrodes"):
        electrodes = read_electrodes(Path(row["electrodes"]), extra.electrode_texts)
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
        return replace(recording, columns=with_types(recording.columns, extra, recording.path))

    return with_spikes(with_events(recording, row, read, extra), row, read)


def _open_file(row: Row, read: Read) -> Continuous | Trials:
    path = Path(row["path"])
    kind = readable_format(path)
    refuse_keys_of_other_formats(row, kind, read)
    # With an events table, read.columns speaks of that. NWB keeps it for its own trials.
    if row.get("events") and kind.name != "NWB":
        read = read.model_copy(update={"columns": {}})
    reader = importlib.import_module(f"rhythmlab.io.formats.{kind.reader}")
    recording: Continuous | Trials = reader.open_file(path, read)
    refuse_keys_of_other_layouts(recording, kind, read)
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
