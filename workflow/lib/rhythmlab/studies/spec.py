"""What a study tells the workflow about itself. Planning imports this, so it stays light."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import model_validator

from rhythmlab.design.columns import has_design
from rhythmlab.errors import InputError, listing, suggestion
from rhythmlab.io.tables.sheet import Row
from rhythmlab.project import SCRIPTS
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
    is_shared: bool = False
    """Whether its script is the one in `shared/figures`."""
    applies: Callable[[Any, list[Row]], bool] = lambda params, rows: True
    """Given the params and the sheet, whether the dataset has it at all."""


COMPARED = FigureSpec(
    "comparisons",
    "Comparisons over subjects",
    "Differences, or slopes on a score, with 95% intervals. Filled points have p < 0.05 after "
    "correction over all that the panel's measure was taken on. Where there are many, the figure "
    "shows those with the lowest p, and comparisons.tsv has all.",
    ("comparisons",),
    is_shared=True,
)
COMPARED_IF_DESIGNED = replace(COMPARED, applies=lambda params, rows: has_design(rows, params))
"""For a study whose own stages compare the conditions within a recording."""


@dataclass(frozen=True)
class Study:
    """A paper's experiment, or the `lab` mode that widens its method to other experiments."""

    key: str
    """The study's name, and then `/lab` for that mode. Its code and resources are found by this."""
    title: str
    citation: str
    params: type[Settings]
    simulation: type[Simulation]
    planted: type[Settings]
    """The part of `simulation` that shapes one recording, so not their number."""
    figures: tuple[FigureSpec, ...]
    main_figures: tuple[tuple[str, str], ...]
    """Each with a table. Unless a comparison over subjects is significant, the report opens with
    the first whose table has rows."""
    main_measures: tuple[tuple[str, str, str], ...]
    """For the report's overview of recordings: a table, its column, and a name for its mean
    size."""
    screened_by: tuple[type[Settings], ...] = ()
    """The settings that decide what the screening looks at."""
    screen_defaults: Callable[[Any], dict[str, Any]] = lambda params: {}
    """From the params, the `screen` settings that they also name."""
    quality_table: str = "quality"
    """The one that a recording's page shows."""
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
    recording_stages: tuple[str, ...] = ("screen", "analyze")
    """The scripts that run on each recording, in order."""
    is_asked_for: Callable[[Mapping[str, Any]], bool] = lambda settings: True
    """Of a `lab` mode: whether these params or simulator settings call for it."""
    translate: Callable[[dict[str, Any]], dict[str, Any]] = lambda params: params
    """Of a `lab` mode: the params, with any that the paper's experiment names otherwise renamed."""

    @property
    def name(self) -> str:
        return self.key.partition("/")[0]

    def script(self, stage: str) -> Path:
        """A `lab` mode has the paper's script for any stage that it has none of its own for."""
        own = SCRIPTS / self.key / f"{stage}.py"
        return own if own.exists() else SCRIPTS / self.name / f"{stage}.py"

    @property
    def package(self) -> str:
        return _package(self.key)


def check_example(params: Any, rows: list[Row]) -> None:
    names = [row["recording"] for row in rows]
    if params.example is not None and params.example not in names:
        raise InputError(
            f"params.example is '{params.example}', which is not a recording. "
            + suggestion(params.example, names)
        )


@cache
def studies() -> dict[str, Study]:
    """The papers' own experiments."""
    return {key: study for key, study in modes().items() if key == study.name}


@cache
def modes() -> dict[str, Study]:
    here = Path(__file__).parent
    keys = sorted(path.parent.relative_to(here).as_posix() for path in here.rglob("study.py"))
    return {key: importlib.import_module(f"{_package(key)}.study").STUDY for key in keys}


def mode_for(name: str, settings: Mapping[str, Any]) -> Study:
    lab = modes().get(f"{name}/lab")
    return lab if lab and lab.is_asked_for(settings) else modes()[name]


def _package(key: str) -> str:
    return f"rhythmlab.studies.{key.replace('/', '.')}"
