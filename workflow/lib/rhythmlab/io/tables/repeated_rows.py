"""Rows of a sheet that name the same samples: one file twice, or a copy of it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from rhythmlab.io.checksum import sha256
from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.tables.sheet import Row

_PEEK_BYTES = 1 << 14
# Rows that differ in these tables or cells take different parts of a file.
_TABLES = ("events", "spikes")
_CELLS = ("channel", "trial_type")


def repeated_rows(rows: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Each row that repeats an earlier one, after that one. Few files need to be read."""
    groups = [rows]
    for key in (_size, _peek, _content):  # from cheap to costly, each splitting the groups further
        by_key = defaultdict(list)
        for number, group in enumerate(groups):
            for row in group:
                by_key[number, key(row)].append(row)
        groups = [group for group in by_key.values() if len(group) > 1]
    for first, *others in groups:
        yield from ((first, other) for other in others)


def _size(row: Row) -> object:
    path = Path(row["path"])
    cells = [row.get(column, "").casefold() for column in _CELLS]
    size = path.stat().st_size if path.is_file() else path.resolve()
    return size, *cells


def _peek(row: Row) -> bytes:
    path = Path(row["path"])
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        file.seek(path.stat().st_size // 2)
        return file.read(_PEEK_BYTES)


def _content(row: Row) -> object:
    """A header can be the same for different samples, so its companions count too."""
    tables = [Path(row[column]) for column in _TABLES if row.get(column)]
    files = [Path(row["path"]), *companion_files(Path(row["path"])), *tables]
    return tuple(
        _checksum(file.resolve(), file.stat().st_mtime_ns) for file in files if file.is_file()
    )


@cache
def _checksum(path: Path, _modified_ns: int) -> str:
    return sha256(path)
