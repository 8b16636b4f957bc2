"""What a study tells the workflow about itself. Planning imports this, so it stays light."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import model_validator

from rhythmlab.errors import InputError, listing, suggestion
from rhythmlab.io.tables.sheet import Row
from rhythmlab.settings import Positive, RandomSettings, Settings

Flaw = Literal[
    "join",
    "bad_span",
    "nan",
    "flat",
    "zeros",
    "saturation",
    "jump",
    "pop",
    "movement",
    "muscle",
    "noisy",
    "noisy_at_times",
    "bridge",
    "copy",
    "hum50",
    "hum60",
    "gain",
    "double_triggers",
    "double_spikes",
    "repeated",
]
AGAIN = "_again"
"""Ends the id of the row that the flaw `repeated` adds."""


class Flaws(RandomSettings):
    flaws: dict[Flaw, Positive] = {}
    """Flaws to plant in every recording, each with its size, as in `{pop: 30, hum50: 2}`.
    [Screening](../docs/screening.md#simulated-flaws) lists them."""

    def unplantable(self) -> set[str]:
        """The flaws that these recordings have no place for."""
        return {"double_spikes"}

    def signal_file(self, stem: str) -> str:
        """EDF cannot hold NaN."""
        return f"{stem}_raw.fif" if "nan" in self.flaws else f"{stem}.edf"

    @model_validator(mode="after")
    def _can_be_planted(self) -> Self:
        if unfit := sorted(self.unplantable() & set(self.flaws)):
            raise ValueError(
                f"these recordings have no place for {listing(unfit)}. Take it out of flaws"
            )
        return self


class Simulation(Flaws):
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
    screened_by: tuple[type[Settings], ...] = ()
    """The settings that decide what the screening looks at."""
    screen_defaults: Callable[[Any], dict[str, Any]] = lambda params: {}
    """From the params, the `screen` settings that they also name."""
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


@cache
def studies() -> dict[str, Study]:
    names = sorted(path.parent.name for path in Path(__file__).parent.glob("*/study.py"))
    return {n: importlib.import_module(f"rhythmlab.studies.{n}.study").STUDY for n in names}
