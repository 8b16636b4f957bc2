"""A `read:` key that changes nothing is a misunderstanding, so it is refused."""

from collections.abc import Collection
from pathlib import Path

from rhythmlab.errors import InputError, listing
from rhythmlab.io.formats.catalogue import ARRAYS, KEYS_OF_ALL, OTHER, format_of
from rhythmlab.io.read_settings import Read
from rhythmlab.io.tables.sheet import Row


def keys_that_apply(row: Row) -> set[str]:
    keys = {*KEYS_OF_ALL, *(format_of(Path(row["path"])) or OTHER).keys}
    if row.get("events"):
        keys |= {"columns", "clock"}
    if row.get("spikes"):
        spikes = Path(row["spikes"])
        if spikes.is_dir():
            return keys | {"unit_labels", "spike_electrodes"}
        keys |= {"spike_unit", "clock"}
        keys |= (
            {"spikes", "spike_electrodes", "unit_labels"} if format_of(spikes) is ARRAYS else set()
        )
    return keys


def refuse_idle_keys(where: str, read: Read, applying: Collection[str], what: str) -> None:
    if idle := [f"read.{key}" for key in sorted(read.stated()) if key not in applying]:
        verb, them = ("does", "it") if len(idle) == 1 else ("do", "them")
        raise InputError(f"{where}: {listing(idle)} {verb} not apply to {what}. Remove {them}.")


def for_sheet(read: Read, rows: list[Row]) -> Read:
    """Where the rows differ in their formats or tables, a key need only apply to some of them."""
    of_rows = {frozenset(keys_that_apply(row)) for row in rows}
    if len(of_rows) < 2:
        return read
    refuse_idle_keys("the sheet", read, frozenset().union(*of_rows), "any of its files")
    return read.model_copy(update={"mixed_formats": True})
