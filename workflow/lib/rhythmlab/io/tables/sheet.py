"""The sample sheet: a row per recording."""

import difflib
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from rhythmlab.errors import InputError, Problems, warn
from rhythmlab.io.limits import MOST_RECORDINGS
from rhythmlab.io.tables.text_table import FALSE_WORDS, MISSING_NUMBERS, TRUE_WORDS, read_text_table

Row: TypeAlias = dict[str, str]

PLANTED_TRUTH = "planted_truth"
"""Only a simulator's sheet has this column. It marks the dataset as simulated."""
INPUT_COLUMNS = ("path", "events", "electrodes", "spikes", "channels")
POSITION_COLUMNS = ("position_unit", "position_space")
FILE_COLUMNS = (*INPUT_COLUMNS, "freesurfer", PLANTED_TRUTH)
PREPARATION_COLUMNS = ("bad_channels", "ica_exclude")
DESIGN_COLUMNS = ("subject", "group", "condition")
_REQUIRED = ("recording", "path")
SHARED_COLUMNS = (
    "recording",
    *DESIGN_COLUMNS,
    "path",
    "events",
    "electrodes",
    "channels",
    "position_unit",
    *PREPARATION_COLUMNS,
    "exclude",
    PLANTED_TRUTH,
)
"""Those that every study honours."""
_LONGEST_ID_BYTES = 150


def check_id(name: str) -> str:
    """Ids become file names, so they must not lead to another folder."""
    if not re.fullmatch(r"\w[^/\\{}<>\x00-\x1f]*", name) or len(name.encode()) > _LONGEST_ID_BYTES:
        raise ValueError(
            "must start with a letter or digit, have none of / \\ { } < >, and be at most "
            f"{_LONGEST_ID_BYTES} bytes long"
        )
    return name


def read_sheet(
    path: Path, study_columns: tuple[str, ...] = (), gathered: Problems | None = None
) -> list[Row]:
    """Rows as text, with empty cells for `n/a` and with paths that start at the working folder.

    If problems are being `gathered`, faulty rows are noted there and the others returned.
    """
    shared = (*DESIGN_COLUMNS, *FILE_COLUMNS, *POSITION_COLUMNS, *PREPARATION_COLUMNS, "exclude")
    optional = tuple(dict.fromkeys([*shared, *study_columns]))
    table = read_text_table(path, _REQUIRED, optional, most_rows=MOST_RECORDINGS)
    rows = [
        {name: "" if cell.casefold() == "n/a" else cell for name, cell in row.items()}
        for row in table.rows()
    ]
    if not rows:
        raise InputError(f"{path}: has a header but no recordings. Add a row for each.")
    _warn_of_near_misses(path, rows, [*_REQUIRED, *optional])

    problems: list[str] = []
    sound: list[Row] = []
    line_of_id: dict[str, int] = {}
    for row, line in zip(rows, table.lines, strict=True):
        for column in ("recording", *DESIGN_COLUMNS):
            if column in row:
                row[column] = unicodedata.normalize("NFC", row[column])
        of_row = _id_problems(row["recording"], line, line_of_id)
        if not why_excluded(row):
            of_row += _locate_files(row, path)
        problems += [f"{path}, line {line}: {problem}" for problem in of_row]
        if not of_row:
            sound.append(row)
    problems += [f"{path}: {problem}" for problem in _spelling_problems(rows)]
    if gathered is not None:
        gathered.lines += problems
    elif problems:
        raise InputError("\n".join(problems))
    return sound


def with_design_columns(rows: Iterable[Row]) -> list[Row]:
    """The rows with the same columns, the design's among them, and empty cells where need be."""
    rows = list(rows)
    columns = [*(column for row in rows for column in row), *DESIGN_COLUMNS]
    return [dict.fromkeys(columns, "") | row for row in rows]


def surface_files(freesurfer: str) -> list[Path]:
    """The two pial surfaces in a subject's FreeSurfer folder; none if that is not named."""
    return [Path(freesurfer, "surf", f"{side}h.pial") for side in "lr" if freesurfer]


def why_excluded(row: Row) -> str:
    """Empty unless the `exclude` cell says yes, or gives a reason."""
    cell = row.get("exclude", "")
    if cell.casefold() in FALSE_WORDS | MISSING_NUMBERS | {"-", "none"}:
        return ""
    return "excluded in the sheet" + ("" if cell.casefold() in TRUE_WORDS else f": {cell}")


def _id_problems(name: str, line: int, line_of_id: dict[str, int]) -> list[str]:
    try:
        check_id(name)
    except ValueError as error:
        return [f"the recording id '{name}' {error}. Rename it."]
    # Ids that differ only in case would share a file on macOS and Windows.
    first_line = line_of_id.setdefault(name.casefold(), line)
    if first_line != line:
        return [f"the recording id '{name}' is already on line {first_line}. Give each its own."]
    return []


def _spelling_problems(rows: list[Row]) -> Iterator[str]:
    """`Rest` and `rest` would silently be two conditions."""
    for column in DESIGN_COLUMNS:
        spellings: dict[str, str] = {}
        for value in dict.fromkeys(row.get(column, "") for row in rows):
            first = spellings.setdefault(unicodedata.normalize("NFKC", value).casefold(), value)
            if first != value:
                yield f"the {column} column has both '{first}' and '{value}'. Spell them alike."


def _locate_files(row: Row, sheet: Path) -> list[str]:
    problems = [] if row["path"] else ["the path is empty. Give the recording's file."]
    for column in FILE_COLUMNS:
        if typed := row.get(column):
            row[column] = _spelling_on_disk(sheet.parent, typed)
            if re.search(r"<\w+>", row[column]):
                problems.append(f"Snakemake reads <…> in '{row[column]}' as a variable. Rename it.")
            elif not Path(row[column]).exists():
                problems.append(
                    f"the {column} '{typed}' does not exist (looked for {row[column]}). "
                    "Relative paths start at the sheet's folder."
                )
    return problems


def _spelling_on_disk(folder: Path, typed: str) -> str:
    path = folder / os.path.expanduser(typed.replace("\\", "/"))  # noqa: PTH111
    # An accent has two encodings, and a sheet and a disk may each use their own.
    spellings = [str(path), *(unicodedata.normalize(form, str(path)) for form in ("NFC", "NFD"))]
    return next((spelling for spelling in spellings if Path(spelling).exists()), spellings[0])


def _warn_of_near_misses(path: Path, rows: list[Row], known: list[str]) -> None:
    unused = [name for name in known if name not in rows[0]]
    for name in rows[0]:
        # A `channel` column that holds C3 is no misspelt `channels`, which names a file.
        may_name_files = any(re.search(r"[./\\]", row[name]) for row in rows)
        meant = [other for other in unused if may_name_files or other not in INPUT_COLUMNS]
        close = difflib.get_close_matches(name.casefold(), meant, n=1, cutoff=0.8)
        if close and name not in known:
            warn(f"{path}: the column '{name}' is only carried along. Did you mean '{close[0]}'?")
