"""What a script is given. It can reach only the settings and files that its rule declares."""

import argparse
import gc
import hashlib
import json
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from rhythmlab.errors import InputWarning
from rhythmlab.io.checksum import sha256
from rhythmlab.io.results import (
    DATA_COLUMN,
    Bundle,
    TableSpec,
    read_table,
    write_bundle,
    write_table,
)
from rhythmlab.io.tables.sheet import Row
from rhythmlab.report.statistics import Statistic, statistics_frame
from rhythmlab.settings import Settings

S = TypeVar("S", bound=Settings)


@dataclass(frozen=True)
class Job:
    inputs: list[Path]
    outputs: list[Path]
    dataset: str = ""
    mode: str = ""
    """The key of the dataset's study."""
    simulated: bool = False
    values: Mapping[str, Any] = field(default_factory=dict)
    """Validated settings, by name."""
    seed: int | None = None
    row: Row = field(default_factory=dict)
    """The sheet's cells that a job on one recording needs."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """Whatever else the rule passes."""
    notes: list[str] = field(default_factory=list)
    """The warnings raised so far."""

    @property
    def data_kind(self) -> str:
        return "simulated" if self.simulated else "recorded"

    def settings(self, kind: type[S]) -> S:
        keys = {name: kind.key_prefix + name for name in kind.model_fields}
        if not set(keys.values()) <= set(self.values):
            raise LookupError(
                f"{kind.__name__} is not declared for this stage. Add it to the rule's settings, "
                "or to the study's screened_by or claim_settings"
            )
        return kind.model_validate({name: self.values[key] for name, key in keys.items()})

    def rng(self, *purpose: str) -> np.random.Generator:
        """A stream that depends on the seed and `purpose` alone, never on the order of jobs."""
        if self.seed is None:
            raise LookupError("this stage's settings do not declare that it draws random numbers")
        digest = hashlib.sha256(json.dumps([self.seed, *purpose]).encode()).digest()
        return np.random.default_rng(int.from_bytes(digest))

    def table(self, name: str) -> pd.DataFrame:
        return read_table(_declared(self.inputs, "tables", f"{name}.tsv")).drop(columns="data")

    def bundle(self, name: str) -> Bundle:
        return Bundle(_declared(self.inputs, "work", f"{name}.npz"))

    def bundles(self) -> dict[str, Bundle]:
        """Each declared bundle of a group stage, by its name."""
        return {path.stem: Bundle(path) for path in self.inputs if path.match("work/*.npz")}

    def everything(self) -> dict[str, Any]:
        """Each declared table by its name, and each bundle as `name.npz`."""
        tables = {path.stem: self.table(path.stem) for path in self.inputs if path.suffix == ".tsv"}
        return tables | {f"{name}.npz": bundle for name, bundle in self.bundles().items()}

    def of_recordings(self, folder: str) -> dict[str, Bundle]:
        """Each declared recording's result in that folder of `work`, in the order of the sheet."""
        return {p.stem: Bundle(p) for p in self.inputs if p.match(f"work/{folder}/*.npz")}

    @cached_property
    def analyses(self) -> dict[str, Bundle]:
        return self.of_recordings("recordings")

    @cached_property
    def screenings(self) -> dict[str, Bundle]:
        return self.of_recordings("screening")

    @property
    def screening(self) -> Bundle:
        (only,) = self.screenings.values()
        return only

    @property
    def planted_truth(self) -> dict[str, Bundle]:
        """By recording. Only the claims stage is given it."""
        return {name: Bundle(Path(path)) for name, path in self.details["truth"].items()}

    def save_table(self, spec: TableSpec, frame: pd.DataFrame, *, simulated: bool = False) -> None:
        marked = TableSpec(spec.name, spec.description, {**spec.columns, **DATA_COLUMN})
        self._keep_table(marked, frame.assign(data="simulated" if simulated else self.data_kind))

    def save_bundle(self, **items: Any) -> None:
        """Save the stage's one bundle. Call it last: it also keeps the warnings."""
        checksums = dict(self._input_checksums()) if self.row and not self.screenings else {}
        self._keep_bundle({**items, "notes": self.notes, "input_sha256": checksums})

    def save_statistics(self, rows: Iterable[Statistic], **items: Any) -> None:
        """Like `save_bundle`, with the stage's rows of statistics.tsv."""
        self.save_bundle(statistics=statistics_frame(rows), **items)

    def _keep_table(self, spec: TableSpec, frame: pd.DataFrame) -> None:
        write_table(_declared(self.outputs, "tables", f"{spec.name}.tsv"), frame, spec)

    def _keep_bundle(self, items: dict[str, Any]) -> None:
        (path,) = (path for path in self.outputs if path.suffix == ".npz")
        write_bundle(path, items)

    def _input_checksums(self) -> Iterator[tuple[str, str]]:
        for path in self.inputs:
            for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
                if file.is_file() and not file.name.startswith(".snakemake"):
                    yield str(file), sha256(file)


STAND_IN: ContextVar[Job | None] = ContextVar("stand_in", default=None)
"""Set to run a script inside this process, on a job that has no command line."""


def current_job() -> Job:
    """The job on the script's command line. From here on, its warnings go into its notes."""
    if stand_in := STAND_IN.get():
        return stand_in
    parser = argparse.ArgumentParser(description="The command at the top of a job's log runs this.")
    parser.add_argument("job", type=Path, help="the job's description")
    parser.add_argument("--input", nargs="*", type=Path, default=[])
    parser.add_argument("--output", nargs="+", type=Path, required=True)
    arguments = parser.parse_args()
    given = json.loads(arguments.job.read_text(encoding="utf-8"))["given"]
    job = Job(arguments.input, arguments.output, **given)
    show = warnings.showwarning

    def note(message: Warning | str, category: type[Warning], *where: Any) -> None:
        if issubclass(category, InputWarning):
            if str(message) in job.notes:
                return
            job.notes.append(str(message))
        show(message, category, *where)

    warnings.showwarning = note  # type: ignore[assignment]
    warnings.simplefilter("always", InputWarning)
    gc.freeze()  # the script's imports are done, and are no garbage
    gc.enable()
    return job


def _declared(paths: list[Path], folder: str, name: str) -> Path:
    for path in paths:
        if (path.parent.name, path.name) == (folder, name):
            return path
    raise LookupError(f"the rule does not declare {folder}/{name}")
