"""A study's own scripts, run in memory on one experiment. The calibration is made of these."""

import warnings
from collections.abc import Sequence
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from pathlib import Path
from types import CodeType
from typing import Any

import pandas as pd

from rhythmlab.design.units import units_of
from rhythmlab.errors import InputWarning
from rhythmlab.io.read_settings import Read
from rhythmlab.io.results import TableSpec
from rhythmlab.io.tables.sheet import DESIGN_COLUMNS, Row
from rhythmlab.job import STAND_IN, Job
from rhythmlab.scenarios import Experiment
from rhythmlab.screening.settings import Screen
from rhythmlab.studies.spec import modes


def run_script(script: Path, job: Job) -> None:
    context = copy_context()
    context.run(STAND_IN.set, job)
    context.run(exec, _compiled(script), {"__name__": "__main__"})


@cache
def _compiled(script: Path) -> CodeType:
    return compile(script.read_bytes(), script, "exec")


@dataclass
class Results:
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    bundles: dict[tuple[str, str], Any] = field(default_factory=dict)
    """By stage and recording. A group stage has no recording."""

    def of_stage(self, stage: str) -> dict[str, Any]:
        return {name: own for (made_by, name), own in self.bundles.items() if made_by == stage}


@dataclass(frozen=True)
class _HeldJob(Job):
    stage: str = ""
    results: Results = field(default_factory=Results)

    def table(self, name: str) -> pd.DataFrame:
        return self.results.tables[name].copy()

    def bundle(self, name: str) -> Any:
        return self.results.bundles[name, ""]

    def of_recordings(self, folder: str) -> dict[str, Any]:
        """Those of the job's subject, as a rule would declare them."""
        units = units_of(self.results.tables["recordings"])
        found = self.results.of_stage(folder)
        return {name: found[name] for name in units.index[units == units[self.row["recording"]]]}

    @property
    def analyses(self) -> dict[str, Any]:
        return self.results.of_stage("analyze")

    @property
    def screening(self) -> Any:
        return self.results.bundles["screen", self.row["recording"]]

    def save_table(self, spec: TableSpec, frame: pd.DataFrame, *, simulated: bool = False) -> None:
        self.results.tables[spec.name] = frame.reindex(columns=list(spec.columns)).reset_index(
            drop=True
        )

    def save_bundle(self, **items: Any) -> None:
        self.results.bundles[self.stage, self.row.get("recording", "")] = {
            name: item.reset_index(drop=True) if isinstance(item, pd.DataFrame) else item
            for name, item in items.items()
        }


def rehearse(
    study: str, experiment: Experiment, stages: Sequence[str], seed: int
) -> dict[str, pd.DataFrame]:
    """The tables of these group stages, with `statistics`, and `claims` as if it were recorded."""
    params, results = modes()[study].params.model_validate(experiment.params), Results()
    values = (
        Read().for_job()
        | params.model_dump()
        | Screen(**modes()[study].screen_defaults(params)).model_dump()
    )
    sheet = pd.DataFrame([dict(row) for row in experiment.rows]).fillna("")
    results.tables["recordings"] = sheet.assign(
        **{column: "" for column in DESIGN_COLUMNS if column not in sheet}
    )

    def run(stage: str, row: Row) -> None:
        job = _HeldJob([], [], "", False, values, seed, row, {"listed": []}, [], stage, results)
        run_script(modes()[study].script(stage), job)

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        for stage, row in product(modes()[study].recording_stages, experiment.rows):
            run(stage, row)
        for stage in stages:
            run(stage, {})
            if stage in experiment.after:
                experiment.after[stage](results.tables)
        parts = [own["statistics"] for own in results.bundles.values() if "statistics" in own]
        results.tables["statistics"] = pd.concat(parts, ignore_index=True)
        run("claims", {})
    return results.tables
