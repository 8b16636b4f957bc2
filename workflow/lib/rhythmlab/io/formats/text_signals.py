"""Signals in delimited text: a column per channel, below whatever an instrument writes first."""

import csv
import io
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.clock import steady_rate_hz
from rhythmlab.io.read_settings import volts_per
from rhythmlab.io.tables.text_table import MISSING_NUMBERS, decode

_TIME_NAME = re.compile(
    r"(?:time(?:stamps?)?|t)(?:[ _]*[\[(]?(s|sec|seconds|ms|msec)[\])]?)?", re.I
)
_SECONDS_PER = {"s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3}
_FASTEST_HZ, _SLOWEST_HZ = 1e6, 10
_ROWS_TRIED = 500
"""The header lies within so many, and they show which columns hold numbers."""

_Rows = list[list[str]]


class Columns(dict[str, Array]):
    """By header, with text as objects; with no header, the whole table as `array`."""

    units: dict[str, str]
    """From a row of them."""

    def time_column(self) -> str | None:
        numeric = (name for name, values in self.items() if values.dtype != object)
        return next(filter(_TIME_NAME.fullmatch, numeric), None)

    def seconds(self, name: str) -> Array:
        match = _TIME_NAME.fullmatch(name)
        unit = self.units.get(name) or (match and match[1]) or "s"
        return self[name] * float(_SECONDS_PER.get(unit.lower(), 1))


def load_columns(path: Path) -> Columns:
    # Spreadsheets leave rows of bare separators at the end.
    text = decode(path, path.read_bytes()).replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\n\t;,\0\x1a")
    lines = text.split("\n", _ROWS_TRIED)[:_ROWS_TRIED]
    delimiter = _delimiter(lines)
    rows = [[cell.strip() for cell in _cells(path, line, delimiter)] for line in lines]
    numeric = _numeric_columns(rows)
    first = next((n for n in range(len(rows)) if _starts_samples(rows, n, numeric)), None)
    if first is None:
        raise InputError(
            f"{path}: has no samples in its first {_ROWS_TRIED} lines. Export it again."
        )
    names, units = _header(path, rows[:first], numeric)
    width = len(names) or max(len(rows[first]), numeric[-1] + 1)
    body = text.split("\n", first)[-1]
    has_commas = delimiter != "," and any(
        "," in cell for row in rows[first:] for cell in _of(row, numeric)
    )
    table = _parse(path, body, delimiter, width, "," if has_commas else ".")
    columns = {
        n: _column(path, table[n], n in numeric, names[n] if names else str(n + 1)) for n in table
    }
    found = Columns()
    if names:
        found.update({name: columns[number] for number, name in enumerate(names) if name})
    else:
        found["array"] = np.column_stack([columns[number] for number in numeric])
    found.units = dict(zip(names, units, strict=False))
    return found


def rate_from_times(path: Path, times_s: Array) -> float:
    if not np.isfinite(times_s).all() or (sfreq := steady_rate_hz(times_s)) is None:
        raise InputError(
            f"{path}: its time column has gaps, or does not rise. Fill gaps with rows of NaN, or "
            "give read.sfreq."
        )
    if not _SLOWEST_HZ <= sfreq <= _FASTEST_HZ:
        raise InputError(
            f"{path}: its time column gives {sfreq:.3g} Hz, so it is not in seconds. Give "
            "read.sfreq."
        )
    # Written times are rounded, so a rate within their error of a whole number is that number.
    is_whole = abs(round(sfreq) - sfreq) * (times_s[-1] - times_s[0]) < 0.5
    return float(round(sfreq)) if is_whole else sfreq


def _delimiter(lines: list[str]) -> str:
    if stated := re.fullmatch(r'"?sep=([\t;,| ])"?', lines[0], re.IGNORECASE):
        return stated[1]
    last = lines[-(len(lines) + 1) // 2 :]
    return next(
        (mark for mark in "\t;|" if 2 * sum(mark in line for line in last) > len(last)), ","
    )


def _cells(path: Path, line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{path}: is not a table of text. Export it again.") from error


def _of(row: list[str], columns: list[int]) -> list[str]:
    return [row[number] if number < len(row) else "" for number in columns]


def _is_number(cell: str) -> bool:
    try:
        float(cell.replace(",", "."))
    except ValueError:
        return False
    return True


def _is_text(cell: str) -> bool:
    return not _is_number(cell) and cell.casefold() not in MISSING_NUMBERS


def _numeric_columns(rows: _Rows) -> list[int]:
    """Judged by the later half of the rows with numbers, which are samples and not metadata."""
    filled = [row for row in rows if any(map(_is_number, row))]
    last = filled[(len(filled) - 1) // 2 :]
    columns = [
        [row[n] for row in last if n < len(row)] for n in range(max(map(len, last), default=0))
    ]
    counts = [(sum(map(_is_number, own)), sum(map(_is_text, own))) for own in columns]
    return [number for number, (numbers, texts) in enumerate(counts) if numbers >= max(texts, 1)]


def _starts_samples(rows: _Rows, number: int, numeric: list[int]) -> bool:
    """A line of metadata may hold only numbers too, but then names follow it."""
    cells = _of(rows[number], numeric)
    if not any(cells) or any(map(_is_text, cells)):
        return False
    later = (_of(row, numeric) for row in rows[number + 1 : number + 6])
    return all(cells) or not any(all(map(_is_text, own)) for own in later)


def _header(path: Path, above: _Rows, numeric: list[int]) -> tuple[list[str], list[str]]:
    """The columns' names and units, from the rows above the samples."""
    rows, units = [row for row in above if any(row) and not row[0].startswith("sep=")], []
    if len(rows) > 1 and _is_units(rows[-1]):
        units = [cell.strip("[]()") for cell in rows.pop()]
    # Settings of each channel may stand between the names and the samples.
    named = [row for row in rows if 2 * sum(map(_is_text, _of(row, numeric))) > len(numeric)]
    timed = [
        row for row in rows if any(map(_TIME_NAME.fullmatch, row)) and all(_of(row, numeric[1:]))
    ]
    names = next(reversed(timed or named or rows[-1:]), [])
    if rows and not (timed or named) and not all(_of(names, numeric[1:])):
        names = []  # a title above a table with no header
    if len(rows) > bool(names):
        warn(f"{path}: {len(rows) - bool(names)} lines above its samples were taken for notes.")
    if len(set(filter(None, names))) < sum(map(bool, names)):
        raise InputError(f"{path}: its header names a column twice. Give each its own name.")
    return names, units


def _is_units(row: list[str]) -> bool:
    return any(volts_per(cell) or cell.strip("[]()").lower() in _SECONDS_PER for cell in row) and (
        2 * sum(len(cell) <= 10 for cell in row) > len(row) and not any(map(_is_number, row))
    )


def _parse(path: Path, body: str, delimiter: str, width: int, decimal: str) -> pd.DataFrame:
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            return pd.read_csv(
                io.StringIO(body),
                sep=delimiter,
                names=range(width),
                index_col=False,
                decimal=decimal,
                skipinitialspace=True,
                skip_blank_lines=width > 1,  # in one column, a blank is a missing sample
                low_memory=False,
            )
    except (pd.errors.ParserWarning, pd.errors.ParserError) as error:
        raise InputError(
            f"{path}: some rows have more cells than its header has names, or an unclosed quote. "
            "Decimal commas need semicolons between the cells."
        ) from error


def _column(path: Path, cells: pd.Series, is_numeric: bool, name: str) -> Array:
    if cells.dtype.kind in "fiu":
        return np.asarray(cells)
    if not is_numeric:
        return np.asarray(cells.fillna("").astype(str), dtype=object)
    row = int(cells.fillna("").astype(str).map(_is_text).argmax())
    raise InputError(
        f"{path}: row {row + 1} of the column {name} is '{cells.iloc[row]}'. Write plain numbers."
    )
