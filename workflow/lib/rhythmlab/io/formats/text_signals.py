"""Signals in delimited text: a column per channel."""

import io
import warnings
from pathlib import Path

import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError
from rhythmlab.io.formats.clock import steady_rate_hz
from rhythmlab.io.tables.text_table import MISSING_NUMBERS, decode

TEXT_ENDINGS = (".csv", ".tsv", ".txt")
TIME_COLUMNS = ("time", "time_s", "t")
_FASTEST_HZ, _SLOWEST_HZ = 1e6, 10


def load_columns(path: Path) -> dict[str, Array]:
    """By header; with no header, the whole table as `array`."""
    lines = decode(path, path.read_bytes()).strip("\r\n")
    # Spreadsheets leave rows of bare separators at the end.
    text = lines.rstrip("\r\n\t;,")
    first_line = text.partition("\n")[0]
    delimiter = next((mark for mark in "\t;," if mark in first_line), ",")
    cells = [cell.strip().strip('"') for cell in first_line.split(delimiter)]
    has_header = not all(_is_number(cell) for cell in cells)
    if has_header and len(set(cells)) < len(cells):
        raise InputError(f"{path}: its header names a column twice. Give each its own name.")
    has_commas = delimiter != "," and "," in text[len(first_line) * has_header :]
    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            table = pd.read_csv(
                io.StringIO(text),
                sep=delimiter,
                header=0 if has_header else None,
                index_col=False,
                decimal="," if has_commas else ".",
                skipinitialspace=True,
                skip_blank_lines=len(cells) > 1,  # in one column, a blank is a missing sample
            )
    except (pd.errors.ParserWarning, pd.errors.ParserError) as error:
        raise InputError(
            f"{path}: some rows have more cells than its first line. That line must be the "
            "header, and decimal commas need semicolons between the cells."
        ) from error
    except pd.errors.EmptyDataError:
        table = pd.DataFrame()
    if table.empty:
        raise InputError(f"{path}: has no samples. Export it again.")
    for name, column in table.items():
        if column.dtype.kind not in "fiu":
            row = int((pd.to_numeric(column, errors="coerce").isna() & column.notna()).argmax())
            raise InputError(
                f"{path}: row {row + 1} of the column {name} is '{column.iloc[row]}'. Write plain "
                "numbers."
            )
    if not has_header:
        return {"array": table.to_numpy()}
    named = {str(name).strip(): column.to_numpy() for name, column in table.items()}
    return {name: values for name, values in named.items() if not name.startswith("Unnamed: ")}


def rate_from_times(path: Path, times_s: Array) -> float:
    if (sfreq := steady_rate_hz(times_s)) is None:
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


def _is_number(cell: str) -> bool:
    try:
        float(cell.replace(",", "."))
    except ValueError:
        return cell.casefold() in MISSING_NUMBERS
    return True
