"""The blocks of the config that belong to no study."""

import os
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from rhythmlab.errors import listing
from rhythmlab.io.tables.sheet import check_id
from rhythmlab.pipeline.paths import RESERVED_NAMES
from rhythmlab.settings import Names, RandomSettings, Settings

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
    prepare: Block = Field(default_factory=dict)
    """The reference, and any ICA."""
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

    @property
    def source(self) -> str:
        """The one of `SOURCES` that is given."""
        return next(source for source in SOURCES if source in self.model_fields_set)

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
