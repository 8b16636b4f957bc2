"""What a study tells the workflow about itself. Planning imports this, so it stays light."""

import copy
import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from pydantic import model_validator

from rhythmlab.design.columns import has_design
from rhythmlab.errors import InputError, listing, suggestion
from rhythmlab.io.tables.sheet import INPUT_COLUMNS, PREPARATION_COLUMNS, Row
from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import SCRIPTS
from rhythmlab.settings import Positive, RandomSettings, Settings
from rhythmlab.studies.steps import Steps

if TYPE_CHECKING:
    from rhythmlab.scenarios import Scenario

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
    """All that the workflow knows of a paper's experiment, or of the `lab` mode that widens it."""

    key: str
    """The study's name, and `/lab` for that mode. Its rules, scripts and resources go by it."""
    title: str
    citation: str
    params: type[Prepare]
    """All of its settings. They take in `Prepare` and `Design`."""
    simulation: type[Simulation]
    planted: type[Settings]
    """The part of `simulation` that shapes one recording, so not their number."""
    steps: Steps
    """Its part in the stages and commands that all studies share."""
    figures: tuple[FigureSpec, ...]
    main_figures: tuple[tuple[str, str], ...]
    """Each with a table. Unless a comparison over subjects is significant, the report opens with
    the first whose table has rows."""
    main_measures: tuple[tuple[str, str, str], ...]
    """For the report's overview of recordings: a table, its column, and a name for its mean
    absolute value. So a measure whose sign matters, such as a logarithm, does not suit."""
    chosen_by: tuple[str, ...] = ()
    """Of a `lab` mode: the settings that call for it, as `channels` or as `task: continuous`."""
    screened_by: tuple[type[Settings], ...] = ()
    """The settings that `steps.request` reads, beside `Prepare`."""
    recording_stages: tuple[str, ...] = ("analyze",)
    """The scripts that run on each recording after its screening, in order."""
    sheet_columns: tuple[str, ...] = ()
    """The columns of the sheet that those read, beside the ones that all studies share."""
    later_columns: tuple[str, ...] = ()
    """Those that only the group stages read."""
    loses_seconds: bool = False
    """Whether `steps.losses` counts seconds, and not epochs or trials."""
    quality_table: str = "quality"
    """The one that a recording's page shows."""
    cautions: tuple[tuple[str, str], ...] = ()
    """For the report: columns of its tables whose test rejects too often, and what to use."""
    truth_reads: tuple[str, ...] = ()
    """The tables that `steps.against_truth` reads."""
    claim_settings: tuple[type[Settings], ...] = ()
    """The settings that it reads, and those that decide which claims apply."""
    simulated_trial_s: float = 0
    """The length of a trial, if its simulator writes files of trials."""
    slow_imports: tuple[str, ...] = ()
    """Libraries that only its jobs use, and that a warm start should load for them."""

    @property
    def name(self) -> str:
        return self.key.partition("/")[0]

    @property
    def is_papers_own(self) -> bool:
        return self.key == self.name

    @property
    def screening_settings(self) -> tuple[type[Settings], ...]:
        """The groups of params that its screening stage is given."""
        return (Prepare, *self.screened_by)

    @property
    def recording_columns(self) -> tuple[str, ...]:
        """The columns of the sheet that its stages on one recording are given."""
        shared = ("recording", *INPUT_COLUMNS, "position_unit", *PREPARATION_COLUMNS)
        return (*shared, *self.sheet_columns)

    def scenarios(self) -> dict[str, "Scenario"]:
        """Those of its calibration, by name. This loads the libraries of the analysis."""
        return {scenario.name: scenario for scenario in self.steps.scenarios()}

    def cells_of(self, row: Row) -> Row:
        """A copy of the row with only its filled `recording_columns`."""
        cells = copy.copy(row)  # a row may be of a class that holds its recording
        for column, cell in row.items():
            if not cell or column not in self.recording_columns:
                del cells[column]
        return cells

    def script(self, stage: str) -> Path:
        """The mode's own script for a stage, or else the paper's, or else the shared one."""
        candidates = [
            SCRIPTS / folder / f"{stage}.py" for folder in (self.key, self.name, "shared")
        ]
        return next((path for path in candidates if path.exists()), candidates[0])


class Mode(NamedTuple):
    study: Study
    reason: str
    """Why it was chosen, as the end of a sentence. Empty if the study has one mode."""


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
    return {key: study for key, study in modes().items() if study.is_papers_own}


@cache
def modes() -> dict[str, Study]:
    """One for each `study.py` in this package, by its folder."""
    here = Path(__file__).parent
    keys = sorted(path.parent.relative_to(here).as_posix() for path in here.rglob("study.py"))
    return {key: mode_named(key) for key in keys}


def mode_named(key: str) -> Study:
    study: Study = importlib.import_module(f"{__package__}.{key.replace('/', '.')}.study").STUDY
    return study


def choose_mode(name: str, settings: Mapping[str, Any]) -> Mode:
    """The paper's experiment, unless the params or the simulator's settings call for `lab`."""
    lab = modes().get(f"{name}/lab")
    if lab is None:
        return Mode(modes()[name], "")
    given = {*settings, *(f"{key}: {value}" for key, value in settings.items())}
    for switch in lab.chosen_by:
        if switch in given:
            return Mode(lab, f"`{switch}` is set")
    switches = " or ".join(f"`{switch}`" for switch in lab.chosen_by)
    return Mode(modes()[name], f"nothing sets {switches}")
