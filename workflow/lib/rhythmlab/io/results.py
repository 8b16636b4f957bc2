"""Stored results: TSV tables with a JSON sidecar, and bundles of arrays between stages."""

import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses
from rhythmlab.errors import InputError
from rhythmlab.io.atomic import replacing, write_text

FORMAT_VERSION = 1
MISSING = "n/a"
DATA_COLUMN = {"data": "`recorded`, or `simulated` if the numbers say nothing about a brain"}
_FORMULA = re.compile(r"'*[=+@\t\r-]")
_NUMBER = re.compile(r"[+-]?[\d.]+([eE][+-]?\d+)?")
_TYPES = {"b": "boolean", "i": "integer", "u": "integer", "f": "number"}


@dataclass(frozen=True)
class TableSpec:
    name: str
    description: str
    columns: Mapping[str, str]
    """Each column's meaning, in the order written."""

    def with_columns(self, names: Iterable[str], meaning: str) -> "TableSpec":
        return replace(self, columns={**self.columns, **dict.fromkeys(names, meaning)})


def stack(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """One below another. With none, an empty table, which is saved as its header alone."""
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def stacked(analyses: Analyses, name: str) -> pd.DataFrame:
    """A table of each recording's analysis, one below another, with a `recording` column."""
    frames = [analysis[name].assign(recording=key) for key, analysis in analyses.items()]
    return stack([frame for frame in frames if len(frame)] or frames)


def with_sheet(
    spec: TableSpec, frame: pd.DataFrame, sheet: pd.DataFrame
) -> tuple[TableSpec, pd.DataFrame]:
    """Add the sample sheet's columns after `recording`, renamed where they would clash."""
    taken = set(spec.columns) - {"recording"}
    sheet = sheet.rename(columns=lambda name: f"sheet_{name}" if name in taken else name)
    columns = dict.fromkeys(sheet.columns, "As in the sample sheet") | dict(spec.columns)
    merged = frame[list(spec.columns)].merge(sheet, "left", on="recording")
    return replace(spec, columns=columns), merged


def write_json(path: Path, content: Mapping[str, Any]) -> None:
    versioned = {"format_version": FORMAT_VERSION, **content}
    write_text(path, json.dumps(versioned, indent=2, ensure_ascii=False) + "\n")


def read_json(path: Path) -> dict[str, Any]:
    return _checked(path, json.loads(path.read_text(encoding="utf-8")))


def write_table(path: Path, frame: pd.DataFrame, spec: TableSpec) -> None:
    frame = frame[list(spec.columns)] if len(frame) else frame.reindex(columns=list(spec.columns))
    columns = {
        name: {"description": meaning, "type": _TYPES.get(frame[name].dtype.kind, "string")}
        for name, meaning in spec.columns.items()
    }
    text_columns = [name for name, column in columns.items() if column["type"] == "string"]
    frame = frame.assign(**{name: _as_plain_text(frame[name]) for name in text_columns})
    frame = frame.rename(columns=_guarded)
    with replacing(path) as scratch:
        frame.to_csv(
            scratch,
            sep="\t",
            index=False,
            na_rep=MISSING,
            float_format="%.10g",
            lineterminator="\n",
        )
    write_json(path.with_suffix(".json"), {"description": spec.description, "columns": columns})


def read_table(path: Path) -> pd.DataFrame:
    """Read a table with the types in its sidecar, so that ids like `001` and `NA` stay text."""
    columns = read_json(path.with_suffix(".json"))["columns"]
    text = [name for name, column in columns.items() if column["type"] == "string"]
    real = [name for name, column in columns.items() if column["type"] == "number"]
    frame = pd.read_csv(
        path,
        sep="\t",
        header=0,
        names=list(columns),
        dtype={**dict.fromkeys(text, str), **dict.fromkeys(real, float)},
        keep_default_na=False,
        na_values=[MISSING],
    )
    return frame.assign(**{name: _by_value(frame[name].fillna(""), _unguarded) for name in text})


def _guarded(text: str) -> str:
    """A spreadsheet would run text that starts like a formula, so that gets an apostrophe."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _as_plain_text(column: pd.Series) -> pd.Series:
    return _by_value(column.fillna("").astype(str), lambda text: _guarded(text) or MISSING)


def _by_value(column: pd.Series, change: Callable[[str], str]) -> pd.Series:
    changes = {text: change(text) for text in column.unique() if change(text) != text}
    return column.replace(changes) if changes else column


def write_bundle(path: Path, items: Mapping[str, Any]) -> None:
    """Save arrays, data frames and JSON values in one NPZ file, with no pickle."""
    arrays: dict[str, Any] = {}
    header: dict[str, Any] = {"format_version": FORMAT_VERSION, "frames": {}, "values": {}}
    for name, item in items.items():
        if isinstance(item, pd.DataFrame):
            header["frames"][name] = list(item.columns)
            for number, column in enumerate(item.columns):
                is_text = item[column].dtype.kind not in _TYPES
                values = item[column].to_numpy()
                arrays[f"{name}/{number}"] = np.array(list(values), str) if is_text else values
        elif isinstance(item, np.ndarray):
            arrays[name] = item
        else:
            header["values"][name] = item
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w", compresslevel=1) as file:
        for name, array in {"header": np.array(json.dumps(header)), **arrays}.items():
            # A column of text repeats itself, and is padded. Numbers would hardly shrink.
            file.compression = (
                zipfile.ZIP_DEFLATED if array.dtype.kind == "U" else zipfile.ZIP_STORED
            )
            with file.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.save(entry, array, allow_pickle=False)


class Bundle(Mapping[str, Any]):
    """A saved bundle. Each item is loaded when it is asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with np.load(path) as file:
            self._header = _checked(path, json.loads(str(file["header"])))
            frames = self._header["frames"]
            # A frame's columns are stored as `frame/number`.
            arrays = {name for name in file.files if name.rpartition("/")[0] not in frames}
            self._names = {*arrays - {"header"}, *frames, *self._header["values"]}

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._names))

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Any:
        if name in self._header["values"]:
            return self._header["values"][name]
        with np.load(self.path) as file:
            if name not in self._header["frames"]:
                return file[name]
            columns = self._header["frames"][name]
            return pd.DataFrame(
                {column: file[f"{name}/{number}"] for number, column in enumerate(columns)}
            )


def _checked(path: Path, content: dict[str, Any]) -> dict[str, Any]:
    if content.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{path}: has result format {content.get('format_version')}, and this rhythmlab "
            f"reads format {FORMAT_VERSION}. Update rhythmlab."
        )
    return content


def tidy(axes: Mapping[str, Any], **columns: Any) -> pd.DataFrame:
    """A row for every combination of the axes. Columns broadcast to their shape."""
    shape = tuple(len(values) for values in axes.values())
    grid = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    flat = {name: np.broadcast_to(values, shape).ravel() for name, values in columns.items()}
    return grid.assign(**flat)
