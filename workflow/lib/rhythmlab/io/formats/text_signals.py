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
from rhythmlab.io.formats.clock import Clock, clock_from_times
from rhythmlab.io.read_settings import volts_per
from rhythmlab.io.tables.text_table import MISSING_NUMBERS, decode

_SECONDS_PER = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millisec", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "µs", "microsec", "microseconds"), 1e-6),
    **dict.fromkeys(("min", "minutes"), 60.0),
}
_TIME_NAME = re.compile(
    rf"(?:time(?:stamps?)?|t)(?:[ _]*[\[(]?({'|'.join(_SECONDS_PER)})[\])]?)?|(sec|millisec|min)",
    re.IGNORECASE,
)
_UNIT_IN_NAME = re.compile(r".*[\[(](.+)[\])]")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,. \xa0]\d{3})+([.,]\d+)?")

_FASTEST_HZ = 1e6
_SLOWEST_HZ = 10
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
        unit = self.units.get(name) or (match and (match[1] or match[2])) or "s"
        return self[name] * float(_SECONDS_PER.get(unit.lower(), 1))


def load_columns(path: Path) -> Columns:
    text = decode(path, path.read_bytes())
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("−", "-")
    # Spreadsheets leave rows of bare separators at the end.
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
    if _is_no_sample(rows[first], names):
        warn(f"{path}: its line {first + 1} numbers or counts the columns, and was left out.")
        if not names:  # a column with no number is pandas' index
            numeric = [number for number in numeric if _of(rows[first], [number])[0]]
        first += 1
        if first == len(rows):
            raise InputError(f"{path}: has no samples. Export it again.")
    width = len(names) or max(len(rows[first]), numeric[-1] + 1)
    body = text.split("\n", first)[-1]
    cells = [cell for row in rows[first:] for cell in _of(row, numeric)]
    table = _parse(path, body, delimiter, width, _decimal_mark(path, cells, delimiter))
    values = {}
    for number in table:
        name = names[number] if names else str(number + 1)
        values[number] = _column(path, table[number], number in numeric, name)
    columns = Columns()
    if names:
        columns.update({name: values[number] for number, name in enumerate(names) if name})
    else:
        columns["array"] = np.column_stack([values[number] for number in numeric])
    in_row = {name: unit for name, unit in zip(names, units, strict=False) if unit}
    columns.units = _units_in_names(names) | in_row
    return columns


def _units_in_names(names: list[str]) -> dict[str, str]:
    """Voltages that headers state in brackets, as in `C3 (uV)`."""
    units = {}
    for name in names:
        match = _UNIT_IN_NAME.fullmatch(name)
        if match and volts_per(match[1]):
            units[name] = match[1]
    return units


def clock_of_column(
    path: Path, times_s: Array, stated_hz: float | None
) -> tuple[float, Clock | None]:
    """The rate, and the stretches between any gaps. With a stated rate, the times' unit is free."""
    try:
        sfreq, clock = clock_from_times(path, times_s)
    except InputError as error:
        if stated_hz is None:
            raise InputError(f"{error} If its samples are even, give read.sfreq.") from error
        warn(f"{path}: its times are uneven, and were ignored. Mark any gaps as `boundary` events.")
        return stated_hz, None
    if stated_hz is not None:
        # The times may be in any unit, or count the samples.
        seconds_per_unit = np.array([*_SECONDS_PER.values(), 1 / stated_hz])
        if np.isclose(stated_hz * seconds_per_unit, sfreq, rtol=0.01).any():
            scale = sfreq / stated_hz
            return stated_hz, Clock.of(path, clock.starts_s * scale, clock.stored_s * scale)
        raise InputError(
            f"{path}: its times give {sfreq:.6g} Hz, but read.sfreq is {stated_hz:g}. Remove the "
            "setting."
        )
    if not _SLOWEST_HZ <= sfreq <= _FASTEST_HZ:
        raise InputError(
            f"{path}: its time column gives {sfreq:.3g} Hz, so it is not in seconds. Give "
            "read.sfreq."
        )
    # Written times are rounded, so a rate within their error of a whole number is that number.
    is_whole = abs(round(sfreq) - sfreq) * clock.stored_s.max() < 0.5
    return clock_from_times(path, times_s, float(round(sfreq)) if is_whole else sfreq)


def _decimal_mark(path: Path, cells: list[str], delimiter: str) -> str:
    with_commas = [cell for cell in cells if "," in cell and delimiter != ","]
    may_group = delimiter != ";" and all(map(_GROUPED.fullmatch, with_commas))
    if with_commas and (may_group or any("." in cell for cell in cells)):
        raise InputError(
            f"{path}: in '{with_commas[0]}' the comma could mark decimals or thousands. Write "
            "decimal points and no thousands separators."
        )
    return "," if with_commas else "."


def _is_no_sample(row: list[str], names: list[str]) -> bool:
    """pandas numbers the columns that have no names, and Biopac counts each one's samples."""
    filled = row[1:] if row[0] == "" else row
    if names:
        return (
            bool(_TIME_NAME.fullmatch(names[0])) and row[0] == "" and all(map(str.isdigit, filled))
        )
    return len(filled) > 1 and filled == [str(number) for number in range(len(filled))]


def _delimiter(lines: list[str]) -> str:
    if stated := re.fullmatch(r'"?sep=([\t;,| ])"?', lines[0], re.IGNORECASE):
        return stated[1]
    later_half = lines[(len(lines) - 1) // 2 :]
    for mark in "\t;|":
        if 2 * sum(mark in line for line in later_half) > len(later_half):
            return mark
    return ","


def _cells(path: Path, line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{path}: is not a table of text. Export it again.") from error


def _of(row: list[str], columns: list[int]) -> list[str]:
    """Its cells in these columns, with empty ones where it ends early."""
    return [row[number] if number < len(row) else "" for number in columns]


def _is_number(cell: str) -> bool:
    try:
        float(cell.replace(",", "."))
    except ValueError:
        return bool(_GROUPED.fullmatch(cell))
    return True


def _is_text(cell: str) -> bool:
    return not _is_number(cell) and cell.casefold() not in MISSING_NUMBERS


def _numeric_columns(rows: _Rows) -> list[int]:
    """Judged by the later half of the rows with numbers, which are samples and not metadata."""
    filled = [row for row in rows if any(map(_is_number, row))]
    later_half = filled[(len(filled) - 1) // 2 :]
    numeric = []
    for number in range(max(map(len, later_half), default=0)):
        cells = [row[number] for row in later_half if number < len(row)]
        n_numbers = sum(map(_is_number, cells))
        n_texts = sum(map(_is_text, cells))
        if n_numbers >= max(n_texts, 1):
            numeric.append(number)
    return numeric


def _starts_samples(rows: _Rows, number: int, numeric: list[int]) -> bool:
    """A line of metadata may hold only numbers too, but then names follow it."""
    cells = _of(rows[number], numeric)
    if not any(cells) or any(map(_is_text, cells)):
        return False
    later_rows = (_of(row, numeric) for row in rows[number + 1 : number + 6])
    return all(cells) or not any(all(map(_is_text, row)) for row in later_rows)


def _header(path: Path, above: _Rows, numeric: list[int]) -> tuple[list[str], list[str]]:
    """The columns' names and units, from the rows above the samples."""
    rows = [row for row in above if any(row) and not row[0].startswith("sep=")]
    units = []
    if len(rows) > 1 and all(_of(rows[-2], numeric[1:])) and _is_units(rows[-1]):
        units = [cell.strip("[]()") for cell in rows.pop()]
    # Settings of each channel may stand between the names and the samples.
    named = [row for row in rows if 2 * sum(map(_is_text, _of(row, numeric))) > len(numeric)]
    timed = [
        row for row in rows if any(map(_TIME_NAME.fullmatch, row)) and all(_of(row, numeric[1:]))
    ]
    titled = [
        row
        for row in named
        if re.search("title|name|label", row[0], re.IGNORECASE) and row[0].endswith(("=", ":"))
    ]
    candidates = timed or titled or named or rows
    names = candidates[-1] if candidates else []
    below_names = rows[rows.index(names) + 1 :] if names else []
    for row in below_names:
        cells = _of(row, numeric)
        if any(map(_is_number, cells)) and not re.fullmatch(r"[^\W\d][^\d]*", row[0]):
            faulty = next(filter(_is_text, cells), "")
            raise InputError(
                f"{path}: has '{faulty}' among its first samples. Write plain numbers."
            )
    if titled and not timed:  # as in LabChart, whose keys stand above the times
        names = ["time", *names[1:]]
    if rows and not (timed or named) and not all(_of(names, numeric[1:])):
        names = []  # a title above a table with no header
    n_notes = len(rows) - 1 if names else len(rows)
    if n_notes > 0:
        warn(f"{path}: {n_notes} lines above its samples were taken for notes.")
    filled = [name for name in names if name]
    if len(set(filled)) < len(filled):
        raise InputError(f"{path}: its header names a column twice. Give each its own name.")
    return names, units


def _is_units(row: list[str]) -> bool:
    has_unit = any(volts_per(cell) or cell.strip("[]()").lower() in _SECONDS_PER for cell in row)
    is_mostly_short = 2 * sum(len(cell) <= 10 for cell in row) > len(row)
    return has_unit and is_mostly_short and not any(map(_is_number, row))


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
    typed = cells.dropna().astype(str).str.replace(",", ".")
    row = int(pd.to_numeric(typed, errors="coerce").isna().idxmax())
    raise InputError(
        f"{path}: row {row + 1} of the column {name} is '{cells.iloc[row]}'. Write plain numbers."
    )
