"""What a study tells the workflow about itself. Planning imports this, so it stays light."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import Settings


class Simulation(Settings):
    """The `simulate:` block."""

    def sheet(self) -> list[Row]:
        """A row per recording, with the bare names of the files that the simulator writes."""
        raise NotImplementedError

    def working_mb(self) -> float:
        """The memory that simulating one recording needs, beyond Python's own."""
        raise NotImplementedError

    def read_defaults(self) -> dict[str, Any]:
        return {}

    def param_defaults(self) -> dict[str, Any]:
        return {}


@dataclass(frozen=True)
class FigureSpec:
    name: str
    """Of the files, and of the script in the study's `figures` folder."""
    title: str
    caption: str
    reads: tuple[str, ...]
    """Tables by name, and bundles as `name.npz`."""
    settings: tuple[type[Settings], ...] = ()


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    citation: str
    params: type[Settings]
    simulation: type[Simulation]
    planted: type[Settings]
    """The part of `simulation` that shapes one recording, so not their number."""
    figures: tuple[FigureSpec, ...]
    quality_table: str = "quality"
    """The one that the report shows."""
    cautions: tuple[tuple[str, str], ...] = ()
    """For the report: columns of its tables whose test rejects too often, and what to use."""
    truth_reads: tuple[str, ...] = ()
    """What the claims stage compares with the planted truth."""
    claim_settings: tuple[type[Settings], ...] = ()
    """The settings that decide which claims apply."""
    sheet_columns: tuple[str, ...] = ()
    """Further columns of the sheet that the analysis of a recording reads."""
    later_columns: tuple[str, ...] = ()
    """Those that only the group stages read."""
    check: Callable[[Any, list[Row]], None] = lambda params, rows: None
    """Given the params and the sheet, raises InputError for what the models alone cannot see."""


def check_example(params: Any, rows: list[Row]) -> None:
    names = [row["recording"] for row in rows]
    if params.example is not None and params.example not in names:
        raise InputError(
            f"params.example is '{params.example}', which is not a recording. "
            + suggestion(params.example, names)
        )


def studies() -> dict[str, Study]:
    names = sorted(path.parent.name for path in Path(__file__).parent.glob("*/study.py"))
    return {n: importlib.import_module(f"rhythmlab.studies.{n}.study").STUDY for n in names}
