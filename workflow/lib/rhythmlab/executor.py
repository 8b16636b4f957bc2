"""A dataset's scripts, run one after another in this process and with no Snakemake.

The calibration and the tests are made of these runs. As in the workflow, a stage on one recording
is given only its study's columns of the sheet, and the screening only the settings that it names.
"""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any

import pandas as pd

from rhythmlab.errors import InputWarning
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import TableSpec
from rhythmlab.io.tables.exclusions import Listed
from rhythmlab.io.tables.sheet import FILE_COLUMNS, PLANTED_TRUTH, Row
from rhythmlab.job import STAND_IN, Job
from rhythmlab.screening.settings import Screen
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import Study

_FOLDERS = {"screen": "screening", "analyze": "recordings"}
"""Where a stage's results on each recording go, if not under its own name."""


class Results:
    """What the stages have saved. It is held in memory, as it was given."""

    def __init__(self) -> None:
        self.tables: dict[str, pd.DataFrame] = {}
        self.bundles: dict[str, Any] = {}
        """By their paths within `work`, as `collect` or `recordings/s01`."""

    def keep_table(self, spec: TableSpec, frame: pd.DataFrame) -> None:
        self.tables[spec.name] = frame.reindex(columns=list(spec.columns)).reset_index(drop=True)

    def keep_bundle(self, name: str, items: dict[str, Any]) -> None:
        self.bundles[name] = {
            key: item.reset_index(drop=True) if isinstance(item, pd.DataFrame) else item
            for key, item in items.items()
        }


@dataclass
class Executor:
    study: Study
    params: Settings
    rows: Sequence[Row]
    screen: Screen
    read: Read = field(default_factory=Read)
    listed: Mapping[str, list[Listed]] = field(default_factory=dict)
    seed: int = 0
    results: Results = field(default_factory=Results)
    name: str = ""
    """The dataset's."""
    notes: list[str] = field(default_factory=list)
    """The warnings of all stages so far."""

    def analyze(self) -> None:
        """Run the stages on each recording, and write the sheet as a table."""
        of_screening = [self.params.only(kind) for kind in self.study.screening_settings]
        for row in self.rows:
            listed = self.listed.get(row["recording"], [])
            self._on_recording("screen", row, [*of_screening, self.screen], listed=listed)
        for stage in self.study.recording_stages:
            for row in self.rows:
                self._on_recording(stage, row, [self.params])
        sheet = [{key: row[key] for key in row if key not in FILE_COLUMNS} for row in self.rows]
        self.execute("recordings", [], rows=sheet)

    def run(self, stage: str) -> None:
        """A group stage. It may read every setting, and all that has been saved."""
        self.execute(stage, [self.params])

    def judge(self) -> None:
        """Gather the statistics of the stages so far, and judge the claims on them."""
        self.execute("gather_statistics", [])
        truth = {row["recording"]: row.get(PLANTED_TRUTH) for row in self.rows}
        self.execute("claims", map(self.params.only, self.study.claim_settings), truth=truth)

    def execute(
        self,
        stage: str,
        settings: Iterable[Settings],
        *,
        row: Row | None = None,
        recordings: Sequence[str] | None = None,
        inputs: Iterable[str] = (),
        outputs: Iterable[str] = (),
        **details: Any,
    ) -> None:
        """Any of the study's scripts. It sees the results of these `recordings`, or else of all."""
        job = _Job(
            inputs=[Path(file) for file in inputs],
            outputs=[Path(file) for file in outputs],
            dataset=self.name,
            mode=self.study.key,
            simulated=any(row.get(PLANTED_TRUTH) for row in self.rows),
            values={key: value for block in settings for key, value in block.for_job().items()},
            seed=self.seed,
            row=row or {},
            details=details,
            stage=stage,
            recordings=recordings or [row["recording"] for row in self.rows],
            results=self.results,
        )
        context = copy_context()
        context.run(STAND_IN.set, job)
        with warnings.catch_warnings(record=True) as caught, suppress(SystemExit):
            warnings.simplefilter("always", InputWarning)
            context.run(exec, _compiled(self.study.script(stage)), {"__name__": "__main__"})
        self.notes += [str(each.message) for each in caught if each.category is InputWarning]

    def _on_recording(self, stage: str, row: Row, settings: list[Settings], **details: Any) -> None:
        subject = row.get("subject")
        of_subject = (
            [other for other in self.rows if other.get("subject") == subject] if subject else [row]
        )
        self.execute(
            stage,
            [self.read, *settings],
            row=self.study.cells_of(row),
            recordings=[other["recording"] for other in of_subject],
            **details,
        )


@dataclass(frozen=True, kw_only=True)
class _Job(Job):
    stage: str
    recordings: Sequence[str]
    results: Results

    def table(self, name: str) -> pd.DataFrame:
        return self.results.tables[name].drop(columns="data", errors="ignore")

    def bundle(self, name: str) -> Any:
        return self.results.bundles[name]

    def bundles(self) -> dict[str, Any]:
        return {name: bundle for name, bundle in self.results.bundles.items() if "/" not in name}

    def of_recordings(self, folder: str) -> dict[str, Any]:
        saved = self.results.bundles
        paths = {name: f"{folder}/{name}" for name in self.recordings}
        return {name: saved[path] for name, path in paths.items() if path in saved}

    @property
    def screening(self) -> Any:
        return self.screenings[self.row["recording"]]

    def _keep_table(self, spec: TableSpec, frame: pd.DataFrame) -> None:
        self.results.keep_table(spec, frame)

    def _keep_bundle(self, items: dict[str, Any]) -> None:
        if any(path.suffix == ".npz" for path in self.outputs):  # a simulator's planted truth
            super()._keep_bundle(items)
            return
        name = self.stage
        if self.row:
            name = f"{_FOLDERS.get(self.stage, self.stage)}/{self.row['recording']}"
        self.results.keep_bundle(name, items)


@cache
def _compiled(script: Path) -> CodeType:
    return compile(script.read_bytes(), script, "exec")
