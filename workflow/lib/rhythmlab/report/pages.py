"""What the report and the recordings' pages share: templates, and a dataset's stored results."""

import math
import struct
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from rhythmlab.io.results import read_json, read_table
from rhythmlab.project import PACKAGE
from rhythmlab.report.overview import recording_rows, warnings_of
from rhythmlab.report.statistics import plain_number


@cache
def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(PACKAGE / "report/templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": cell, "counted": counted}
    return environment.get_template(f"{name}.html.jinja")


def cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if math.isnan(value) else plain_number(value)
    return str(value)


def counted(count: int, noun: str) -> str:
    if count != 1:
        noun += "es" if noun.endswith("ch") else "s"
    return f"{count:,} {noun}"


class Stored:
    """A dataset's folder of results."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.provenance = read_json(folder / "provenance.json")
        self.warnings = warnings_of(self.provenance["sheet"], self.provenance["warnings"])
        self.table = cache(self._table)

    def _table(self, name: str) -> pd.DataFrame:
        return read_table(self.folder / "tables" / f"{name}.tsv").drop(columns="data")

    def column(self, table: str, name: str) -> list[Any]:
        return list(self.table(table).get(name, []))

    def about(self, table: str) -> dict[str, Any]:
        return read_json(self.folder / "tables" / f"{table}.json")

    def recordings(self, measures: list[list[str]]) -> list[dict[str, Any]]:
        return recording_rows(self.table, measures, self.warnings)

    def picture_size(self, name: str) -> tuple[int, int]:
        """So that the page keeps its layout while its pictures load."""
        with (self.folder / "figures" / f"{name}.png").open("rb") as file:
            width, height = struct.unpack(">II", file.read(24)[16:])
        return width, height
