"""From the config to datasets whose settings and sheets have been checked."""

import math
import os
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from rhythmlab.design.columns import check_design
from rhythmlab.errors import InputError, Problems, listing, noting_warnings, suggestion, warn
from rhythmlab.io.formats.companions import companion_files
from rhythmlab.io.idle_keys import for_sheet
from rhythmlab.io.limits import MOST_VARIANTS
from rhythmlab.io.read_settings import Read
from rhythmlab.io.spikes.phy import phy_files
from rhythmlab.io.tables.bids import bids_rows
from rhythmlab.io.tables.bids_settings import Bids
from rhythmlab.io.tables.exclusions import Listed, read_exclusions
from rhythmlab.io.tables.sheet import (
    FILE_COLUMNS,
    INPUT_COLUMNS,
    PLANTED_TRUTH,
    Row,
    check_id,
    read_sheet,
    surface_files,
    why_excluded,
)
from rhythmlab.pipeline.paths import RESERVED_NAMES, Paths
from rhythmlab.pipeline.public import PublicData, printed_numbers, public_data
from rhythmlab.pipeline.set_aside import repeats_set_aside, set_aside
from rhythmlab.pipeline.validation import validated
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Names, RandomSettings, Settings
from rhythmlab.studies.spec import AGAIN, FigureSpec, Simulation, Study, mode_for, studies

Block = Annotated[dict[str, Any], BeforeValidator(lambda block: {} if block is None else block)]
SOURCES = ("recordings", "bids", "simulate", "public")


class DatasetEntry(Settings):
    """Give exactly one of `recordings`, `bids`, `simulate` and `public`."""

    name: Annotated[str, AfterValidator(check_id)]
    """The dataset's folder under `results`."""
    study: str
    """The paper whose method to run."""
    recordings: str = ""
    """The path of a sample sheet, from the folder that Snakemake runs in."""
    bids: Block = Field(default_factory=dict)
    """A BIDS dataset and task, in place of a sheet."""
    simulate: Block = Field(default_factory=dict)
    """Settings of the study's simulator; `{}` for its defaults."""
    public: str = ""
    """The name of a public dataset in `resources/public`."""
    published: str = ""
    """If your files are a paper's own data, the name of its numbers in `resources/published`. They
    are then set beside ours. A public dataset knows its own."""
    read: Block = Field(default_factory=dict)
    """What the files do not say."""
    screen: Annotated[
        Block, BeforeValidator(lambda on: {"detect": on} if isinstance(on, bool) else on)
    ] = Field(default_factory=dict)
    """Thresholds of the screening, or `false`."""
    params: Block = Field(default_factory=dict)
    """Settings of the method. The defaults are the paper's."""
    covariates: Names = ()
    """Columns of the sheet that the comparisons allow for, as in `[age, sex]`. It may also stand
    in `params`, to be swept."""
    scores: Names = ()
    """Numeric columns of the sheet to set the measures against. It may also stand in `params`."""
    sweep: Block = Field(default_factory=dict)
    """Lists of values for some `params`, as in `{threshold: [4, 6, 8]}`. The claims are judged
    under every combination."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        given = [source for source in SOURCES if source in self.model_fields_set]
        if len(given) != 1:
            raise ValueError(f"give exactly one of {listing(SOURCES)} (found: {listing(given)})")
        if self.name.casefold() in RESERVED_NAMES:
            raise ValueError("the workflow uses this name for its own files. Choose another")
        return self


class Calibration(RandomSettings):
    runs: Annotated[int, Field(ge=1, le=1_000_000)] = 75
    """Experiments under each null. One that gives many independent tests takes a share of them."""
    power_runs: Annotated[int, Field(ge=1, le=1_000_000)] = 200
    """Those for each point of a power curve."""


class Config(Settings):
    results: str = "results"
    """The output folder."""
    seed: Annotated[int, Field(ge=0)] = 0
    """Fixes every simulation, bootstrap and permutation."""
    datasets: list[Any]
    """The datasets to run. A file's list replaces the default one."""
    calibration: Block = Field(default_factory=dict)
    """Settings of the `calibration` target."""

    @field_validator("results")
    @classmethod
    def _usable_folder(cls, results: str) -> str:
        if not results or set("{}<>") & set(results):
            raise ValueError("must name a folder, without { } < or >")
        return os.path.normpath(Path(results).expanduser())

    @field_validator("datasets", mode="before")
    @classmethod
    def _list_of_blocks(cls, datasets: Any) -> Any:
        if not (isinstance(datasets, list) and datasets):
            raise ValueError("must be a list, each entry starting with `- name:`")
        return datasets


@dataclass(frozen=True)
class Dataset:
    entry: DatasetEntry
    study: Study
    read: Read
    params: Settings
    rows: dict[str, Row]
    """By recording id, with paths that start at the working folder."""
    simulation: Simulation | None = None
    public: PublicData | None = None
    variants: tuple["Dataset", ...] = ()
    """One for each combination of the sweep, in the order of the grid."""
    variant_of: str = ""
    screen: Screen = field(default_factory=Screen)
    listed: Mapping[str, list[Listed]] = field(default_factory=dict)
    """By recording, the rows of `screen.exclusions`."""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """The recordings that are not among `rows`, and why."""
    warnings: tuple[str, ...] = ()
    """Those about its config and sheet."""

    @property
    def name(self) -> str:
        return self.entry.name

    @property
    def published(self) -> str:
        return self.entry.published or (self.public.published if self.public else "")

    @property
    def figures(self) -> list[FigureSpec]:
        rows = list(self.rows.values())
        return [spec for spec in self.study.figures if spec.applies(self.params, rows)]

    @cached_property
    def simulated(self) -> bool:
        return any(row.get(PLANTED_TRUTH) for row in self.rows.values())

    @property
    def is_users_own(self) -> bool:
        """Whether its files were there before the workflow ran."""
        return self.simulation is None and self.public is None

    def same_subject(self, row: Row) -> list[str]:
        """The recordings of this one's subject."""
        return self._by_subject[row["subject"]] if row.get("subject") else [row["recording"]]

    @cached_property
    def _by_subject(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name, row in self.rows.items():
            found[row.get("subject", "")].append(name)
        return found

    def files_of(self, recording: str) -> list[str]:
        """What the analysis of a recording depends on. Never the planted truth."""
        row = self.rows[recording]
        if self.simulation:
            return [str(Path(row["path"]).parent)]
        files = [row[column] for column in INPUT_COLUMNS if row.get(column)]
        curated = phy_files(Path(row["spikes"])) if row.get("spikes") else []
        surfaces = surface_files(row.get("freesurfer", "")) * (
            "freesurfer" in self.study.sheet_columns
        )
        return [*files, *map(str, [*companion_files(Path(row["path"])), *curated, *surfaces])]


def load_config(raw: Mapping[str, Any]) -> tuple[Config, dict[str, Dataset]]:
    problems = Problems()
    loaded = survey_config(raw, problems)
    if problems.lines:
        raise problems.error()
    return loaded


def survey_config(raw: Mapping[str, Any], problems: Problems) -> tuple[Config, dict[str, Dataset]]:
    """Go on past each problem. A dataset keeps its sound rows; faulty params become empty."""
    config = problems.attempt(validated, Config, dict(raw), "")
    config = config or validated(Config, {"datasets": raw.get("datasets")}, "")
    problems.attempt(validated, Calibration, config.calibration, "calibration.")
    datasets: dict[str, Dataset] = {}
    for number, block in enumerate(config.datasets, start=1):
        name, own = block.get("name", number) if isinstance(block, Mapping) else number, Problems()
        with noting_warnings() as noted:
            dataset = own.attempt(_load_dataset, block, Paths(config.results), own)
        if dataset and dataset.name.casefold() in map(str.casefold, datasets):
            own.lines.append("the name is used twice. Give each dataset its own.")
        elif dataset:
            datasets[dataset.name] = replace(dataset, warnings=tuple(dict.fromkeys(noted)))
        problems.lines += [f"dataset {name}: {line}" for line in own.lines]
    return config, datasets


def _load_dataset(block: Any, paths: Paths, problems: Problems) -> Dataset:
    if not isinstance(block, Mapping):
        raise InputError(f"is {block!r}, but it must be a block with name, study and a source.")
    entry = validated(DatasetEntry, dict(block), "")
    known = studies()
    if entry.study not in known:
        raise InputError(f"study '{entry.study}' is unknown. {suggestion(entry.study, known)}")
    study = mode_for(entry.study, entry.simulate | entry.params)
    if entry.published and study.key != study.name:
        raise InputError("`published` needs the paper's own analysis, and these params widen it.")
    if entry.published:
        printed_numbers(entry.published, study.name)
        if "simulate" in entry.model_fields_set:
            raise InputError(
                "simulated data cannot be set beside a paper's numbers. Remove `published`."
            )

    simulation = public = None
    design = entry.model_dump(include={"covariates", "scores"}, exclude_unset=True)
    if twice := set(design) & set(entry.params):
        raise InputError(f"{listing(sorted(twice))} is set both in params and beside it. Keep one.")
    read_block, params_block, screen_block = entry.read, entry.params | design, entry.screen
    if "simulate" in entry.model_fields_set:
        simulation = validated(study.simulation, entry.simulate, "simulate.")
        rows: list[Row] | None = _simulated_rows(entry.name, simulation, paths)
        read_block = simulation.read_defaults() | read_block
        params_block = simulation.param_defaults() | params_block
    elif "public" in entry.model_fields_set:
        public = public_data(entry.public)
        if study.key != study.name:  # the same files, with none of the paper's settings
            public = public.model_copy(update={"params": {}, "published": "", "screen": {}})
        elif public.study != study.name:
            raise InputError(f"public data '{entry.public}' needs `study: {public.study}`.")
        folder = (paths.unpacked if public.archive else paths.download)(entry.public, "")
        rows = [_with_folder(row, folder) for row in public.recordings]
        read_block, params_block = public.read | read_block, public.params | params_block
        screen_block = screen_block if "screen" in entry.model_fields_set else public.screen
    elif "bids" in entry.model_fields_set:
        rows = problems.attempt(bids_rows, validated(Bids, entry.bids, "bids."))
    else:
        rows = problems.attempt(_users_rows, Path(entry.recordings).expanduser(), study, problems)
    read = problems.attempt(validated, Read, read_block, "read.")
    params_block = _without_the_papers_own(params_block, study)
    params = problems.attempt(validated, study.params, params_block, "params.")
    screen_defaults = study.screen_defaults(params) if params else {}
    screen = (
        problems.attempt(validated, Screen, screen_defaults | screen_block, "screen.") or Screen()
    )
    # A faulty row of the sheet is missing here, and the table would be blamed for naming it.
    listed = {} if problems.lines else _listed(screen, rows or [], paths)
    aside = set_aside(rows or [], listed)
    if rows and len(aside) == len(rows):
        raise InputError("every recording is excluded. Empty some cells of the `exclude` column.")
    rows = [row for row in rows or () if row["recording"] not in aside]
    if simulation is None and public is None:
        read = read and problems.attempt(for_sheet, read, rows)
        rows = [
            row for row in rows if problems.attempt(companion_files, Path(row["path"])) is not None
        ]
        aside |= problems.attempt(partial(repeats_set_aside, is_screened=screen.detect), rows) or {}
        rows = [row for row in rows if row["recording"] not in aside]
    if rows and params:
        problems.attempt(study.check, params, rows)
        problems.attempt(check_design, rows, params)
    by_id = {row["recording"]: row for row in rows} if read else {}
    dataset = Dataset(entry, study, read or Read(), params or Settings(), by_id, simulation, public)
    dataset = replace(dataset, screen=screen, listed=listed, set_aside=aside)
    if entry.sweep and params and rows:
        variants = problems.attempt(_variants, dataset, params_block, screen_block)
        return replace(dataset, variants=variants or ())
    return dataset


def _without_the_papers_own(block: dict[str, Any], study: Study) -> dict[str, Any]:
    """A config that is widened from the paper's experiment may still hold that one's settings."""
    block, papers = study.translate(block), studies()[study.name].params.model_fields
    if idle := [key for key in block if key in papers and key not in study.params.model_fields]:
        warn(
            f"params has {listing(idle)}, which only the paper's own experiment uses. It is "
            f"ignored."
        )
    return {key: value for key, value in block.items() if key not in idle}


def _listed(screen: Screen, rows: list[Row], paths: Paths) -> dict[str, list[Listed]]:
    if not screen.exclusions:
        return {}
    path = Path(screen.exclusions).expanduser()
    if path.resolve().match("tables/exclusions.tsv") and path.resolve().is_relative_to(
        Path(paths.results).resolve()
    ):
        raise InputError(f"{path}: a run would overwrite your edits. Copy it out of the results.")
    return read_exclusions(path, [row["recording"] for row in rows])


def _variants(
    main: Dataset, params_block: Mapping[str, Any], screen_block: dict[str, Any]
) -> tuple[Dataset, ...]:
    sweep, variants = main.entry.sweep, []
    for key, values in sweep.items():
        if not isinstance(values, list) or len(values) < 2:
            raise InputError(f"sweep.{key} is {values!r}, but it must list two or more values.")
    if (count := math.prod(map(len, sweep.values()))) > MOST_VARIANTS:
        raise InputError(f"sweep has {count} combinations, and the limit is {MOST_VARIANTS}.")
    for number, values in enumerate(product(*sweep.values()), start=1):
        changes = dict(zip(sweep, values, strict=True))
        params = validated(main.study.params, {**params_block, **changes}, "sweep.")
        main.study.check(params, list(main.rows.values()))
        check_design(list(main.rows.values()), params)
        name = f"{main.name}/sweep/{number}"
        entry = main.entry.model_copy(update={"name": name, "sweep": changes})
        screen = validated(Screen, main.study.screen_defaults(params) | screen_block, "screen.")
        variants.append(
            replace(main, entry=entry, params=params, screen=screen, variant_of=main.name)
        )
    return tuple(variants)


def _users_rows(sheet: Path, study: Study, problems: Problems) -> list[Row]:
    rows = read_sheet(sheet, study.sheet_columns + study.later_columns, problems)
    if len({bool(row.get(PLANTED_TRUTH)) for row in rows if not why_excluded(row)}) > 1:
        raise InputError(f"{sheet}: mixes simulated and recorded files. Make two datasets of it.")
    return rows


def _simulated_rows(dataset: str, simulation: Simulation, paths: Paths) -> list[Row]:
    rows = simulation.sheet()
    if "repeated" in simulation.flaws:
        rows.append(rows[0] | {"recording": rows[0]["recording"] + AGAIN})
    return [
        _with_folder(row, paths.simulated_files(dataset, row["recording"]))
        | {PLANTED_TRUTH: paths.truth(dataset, row["recording"])}
        for row in rows
    ]


def _with_folder(row: Row, folder: str) -> Row:
    return row | {key: str(Path(folder, row[key])) for key in FILE_COLUMNS if row.get(key)}
