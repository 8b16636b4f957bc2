"""A `read:` key that changes nothing is a misunderstanding, so it is refused."""

from pathlib import Path

from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.catalogue import ARRAYS, KEYS_OF_ALL, OTHER, Format, format_of
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row


def _keys_that_apply(row: Row) -> set[str]:
    keys = {*KEYS_OF_ALL, *(format_of(Path(row["path"])) or OTHER).keys}
    if row.get("events"):
        keys |= {"columns", "clock"}
    if row.get("spikes"):
        spikes = Path(row["spikes"])
        if spikes.is_dir():
            return keys | {"unit_labels", "spike_electrodes"}
        keys |= {"spike_unit", "clock"}
        if format_of(spikes) is ARRAYS:
            keys |= {"spikes", "spike_electrodes", "unit_labels"}
    return keys


def _refuse(where: object, idle: set[str], what: str) -> None:
    if idle:
        verb, them = ("does", "it") if len(idle) == 1 else ("do", "them")
        keys = listing(f"read.{key}" for key in sorted(idle))
        raise InputError(f"{where}: {keys} {verb} not apply to {what}. Remove {them}.")


def refuse_keys_of_other_formats(row: Row, kind: Format, read: Read) -> None:
    idle = read.stated() - _keys_that_apply(row)
    if isinstance(read.sfreq, str) and kind.reader != "arrays":  # it names a variable
        idle.add("sfreq")
    if not read.mixed_formats:
        beside = f" or to {row['spikes']}" if row.get("spikes") else ""
        _refuse(row["path"], idle, f"this {kind.name} file{beside}")


def refuse_keys_of_other_layouts(recording: Continuous | Trials, kind: Format, read: Read) -> None:
    """Some formats hold either stored trials or a continuous recording."""
    if read.mixed_formats:
        return
    if isinstance(recording, Trials):
        _refuse(
            recording.path, read.stated() & {"codes", "result", "trigger_mask"}, "stored trials"
        )
    else:
        of_trials = {"tmin", "labels", "columns"} if kind.name == "FIF" else {"tmin"}
        _refuse(recording.path, read.stated() & of_trials, "a continuous recording")


def for_sheet(read: Read, rows: list[Row]) -> Read:
    """Where the rows differ in their formats or tables, a key need only apply to some of them."""
    of_rows = {frozenset(_keys_that_apply(row)) for row in rows}
    if len(of_rows) < 2:
        return read
    _refuse("the sheet", read.stated().difference(*of_rows), "any of its files")
    return read.model_copy(update={"mixed_formats": True})
