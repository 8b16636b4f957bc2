"""Tables that people write: TSV, CSV or XLSX, however they were saved.

Cells stay text until a caller asks for numbers, so the ids `001` and `NA` survive.
"""

import codecs
import csv
import io
import math
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from types import MappingProxyType

from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.limits import LARGEST_TABLE_MB, MOST_TABLE_ROWS, check_size

MISSING_NUMBERS = frozenset({"", "n/a", "na", "nan", "#n/a"})
TRUE_WORDS = frozenset({"1", "1.0", "true", "yes", "y"})
FALSE_WORDS = frozenset({"0", "0.0", "false", "no", "n"})
_DELIMITERS = "\t,;|"
_MOST_TITLE_ROWS = 20
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a\0"))
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")

_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class TextTable:
    path: Path
    columns: dict[str, list[str]]
    lines: list[int]
    """Each row's line in the file, for messages."""
    comma_is_decimal: bool = False

    def rows(self) -> list[dict[str, str]]:
        cells = zip(*self.columns.values(), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in cells]

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {problem}")

    def numbers(self, column: str, *, required: bool = False) -> list[float]:
        """A column as numbers, with NaN for empty and `n/a` cells."""
        cells = [cell.casefold().replace("−", "-") for cell in self.columns[column]]
        self._check_commas(column, cells)
        values = []
        for row, cell in enumerate(cells):
            if cell in MISSING_NUMBERS and not required:
                values.append(math.nan)
            elif _NUMBER.fullmatch(cell) and math.isfinite(float(cell.replace(",", "."))):
                values.append(float(cell.replace(",", ".")))
            else:
                typed = self.columns[column][row]
                raise self.error(row, f"{column} is '{typed}'. Write a plain number, as in 12.5.")
        return values

    def texts(self, column: str) -> list[str]:
        """A column with its `n/a` cells emptied."""
        return ["" if cell.casefold() == "n/a" else cell for cell in self.columns[column]]

    def flags(self, column: str) -> list[bool | None]:
        """A column as yes or no, with None for empty and `n/a` cells."""
        cells = [cell.casefold() for cell in self.columns[column]]
        for row, cell in enumerate(cells):
            if cell not in TRUE_WORDS | FALSE_WORDS | MISSING_NUMBERS:
                raise self.error(row, f"{column} is '{cell}'. Write 1 or 0, yes or no.")
        return [None if cell in MISSING_NUMBERS else cell in TRUE_WORDS for cell in cells]

    def _check_commas(self, column: str, cells: list[str]) -> None:
        with_comma = [row for row, cell in enumerate(cells) if "," in cell]
        if not with_comma:
            return
        could_be_thousands = all(_THOUSANDS.fullmatch(cells[row]) for row in with_comma)
        if any("." in cell for cell in cells) or (could_be_thousands and not self.comma_is_decimal):
            raise self.error(
                with_comma[0],
                f"{column} is '{cells[with_comma[0]]}', where the comma could mark decimals or "
                "thousands. Write decimal points and no thousands separators.",
            )


def read_text_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    renamed: Mapping[str, str] = MappingProxyType({}),
    most_rows: int = MOST_TABLE_ROWS,
) -> TextTable:
    """Read the table whose header is the first row that has the `required` columns.

    Required and optional names match in any case and spacing. Others stay as typed. `renamed`
    gives further required columns, as our name and the table's.
    """
    try:
        check_size(path, LARGEST_TABLE_MB, "Check that it is a table, and not a recording.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    if content.startswith(b"PK\x03\x04"):
        readings = {"": _workbook_rows(path, content)}
    else:
        text = decode(path, content)
        readings = {delimiter: _delimited_rows(text, delimiter) for delimiter in _DELIMITERS}
    needed = [*required, *map(_plain_name, renamed.values())]
    first_row: list[str] = []  # for the message, under the delimiter that splits it most
    for delimiter, rows in readings.items():
        for number, (line, cells) in enumerate(_until_unreadable(rows, _MOST_TITLE_ROWS)):
            if number == 0:
                first_row = max(first_row, cells, key=len)
            if set(needed) <= set(map(_plain_name, cells)):
                body = _body(path, rows, most_rows)
                columns = _columns(path, [(line, cells), *body], {*needed, *optional})
                columns |= {ours: columns[_plain_name(name)] for ours, name in renamed.items()}
                lines = [line for line, _ in body]
                return TextTable(path, columns, lines, comma_is_decimal=delimiter == ";")
    raise InputError(
        f"{path}: no header row has the columns {listing(needed)} (the first row has: "
        f"{listing(cell[:40] for cell in first_row)}). Name the columns so, and separate them "
        "with tabs or commas."
    )


def _until_unreadable(rows: Iterator[_Row], most: int) -> Iterator[_Row]:
    with suppress(csv.Error):
        yield from islice(rows, most)


def _body(path: Path, rows: Iterator[_Row], most_rows: int) -> list[_Row]:
    try:
        body = list(islice(rows, most_rows + 1))
    except csv.Error as error:
        raise InputError(
            f"{path}: a cell is far too long, or is not text. Look for an unclosed quote."
        ) from error
    if len(body) > most_rows:
        raise InputError(f"{path}: has too many rows; the limit is {most_rows:,}. Split it.")
    return body


def decode(path: Path, content: bytes) -> str:
    """Text in the encoding that the file marks, else UTF-8, else Windows-1252 with a warning."""
    try:
        if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            return content.decode("utf-32")
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            return content.decode("utf-16")
        if b"\0" in content[:2]:
            return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
        try:
            return content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252")
    except UnicodeDecodeError as error:
        raise InputError(f"{path}: is not readable text. Save it as UTF-8.") from error
    warn(f"{path}: is not UTF-8 and was read as Windows-1252. Save it as UTF-8 to be sure.")
    return text


def _clean(cell: str) -> str:
    return cell.translate(_INVISIBLE).replace("\xa0", " ").strip()


def _plain_name(header: str) -> str:
    return re.sub(r"[\s_-]+", "_", header.casefold())


def _delimited_rows(text: str, delimiter: str) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    for typed in reader:
        cells = [_clean(cell) for cell in typed]
        if any(cells):
            yield reader.line_num, cells


def _workbook_rows(path: Path, content: bytes) -> Iterator[_Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > 1e6 * LARGEST_TABLE_MB:
                raise InputError(f"{path}: unpacks to over {LARGEST_TABLE_MB} MB. Save it as CSV.")
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = workbook.worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs state them wrongly
        filled = [sheet for sheet in sheets if any(any(row) for row in sheet.values)]
        if len(filled) > 1:
            warn(f"{path}: has several worksheets. Only the first, '{filled[0].title}', was read.")
        for line, typed in enumerate(filled[0].values if filled else [], start=1):
            cells = ["" if cell is None else _clean(str(cell)) for cell in typed]
            if any(cells):
                yield line, cells
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways
        raise InputError(f"{path}: is not a readable XLSX file. Save it as CSV.") from error


def _columns(path: Path, rows: list[_Row], known: set[str]) -> dict[str, list[str]]:
    (header_line, header), *body = rows
    names = [_plain_name(name) if _plain_name(name) in known else name for name in header]
    if repeated := [name for name, count in Counter(names).items() if name and count > 1]:
        raise InputError(
            f"{path}, line {header_line}: the column '{repeated[0]}' appears twice. Keep one."
        )
    for line, cells in body:
        if any(cells[len(names) :]):
            raise InputError(
                f"{path}, line {line}: has more cells than the header has names. Look for a "
                "stray separator, and put quotes around cells that contain one."
            )
        if any("\n" in cell for name, cell in zip(names, cells, strict=False) if name in known):
            raise InputError(
                f"{path}, line {line}: a cell runs over several lines. Look for an unclosed quote."
            )
        cells.extend([""] * (len(names) - len(cells)))
    if any(cells[i] for _, cells in body for i, name in enumerate(names) if not name):
        warn(f"{path}: a column has no name in the header, and was left out.")
    return {name: [cells[i] for _, cells in body] for i, name in enumerate(names) if name}
