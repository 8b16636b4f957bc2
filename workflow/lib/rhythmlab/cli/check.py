"""Every problem that a config's headers and tables show, without analysing anything."""

from pathlib import Path
from typing import Any

import pandas as pd

from rhythmlab.cli.config_file import load_config_file
from rhythmlab.errors import Problems
from rhythmlab.io.open import open_recording
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.sheet import Row, with_design_columns
from rhythmlab.pipeline.config import survey_config
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.preparation.first_look import look_at_headers
from rhythmlab.preparation.plan import Plan, plan_preparation
from rhythmlab.preparation.prepared import Prepared
from rhythmlab.preparation.reference_electrode import with_reference_electrode
from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import ROOT


def check(path: Path) -> str:
    problems = Problems()
    config = load_config_file(ROOT / "config/config.yaml") | load_config_file(path)
    _, datasets = survey_config(config, problems)
    on_disk = [dataset for dataset in datasets.values() if dataset.is_users_own]
    for dataset in on_disk:
        _check_recordings(dataset, problems)

    modes = [_mode_in_words(dataset) for dataset in datasets.values()]
    if problems.lines:
        count = len(set(problems.lines))
        heading = f"{path}: {count} problem" if count == 1 else f"{path}: {count} problems"
        problems.lines = [*modes, heading, *(f"  - {line}" for line in problems.lines)]
        raise problems.error()
    count = sum(len(dataset.rows) for dataset in on_disk)
    checked = f"its settings or its {count} recordings" if on_disk else "its settings"
    return "\n".join([*modes, f"{path}: no problem found in {checked}."])


def _mode_in_words(dataset: Dataset) -> str:
    study = dataset.study
    if not dataset.mode_reason:
        return f"{dataset.name}: runs {study.name}, which has one mode."
    mode = "the paper's own experiment" if study.is_papers_own else "its `lab` mode"
    return f"{dataset.name}: runs {study.name} as {mode}, because {dataset.mode_reason}."


def _check_recordings(dataset: Dataset, problems: Problems) -> None:
    dry_runs = {
        name: _check_recording(dataset, row, problems) for name, row in dataset.rows.items()
    }
    if dry_runs and all(dry_runs.values()):
        sheet = pd.DataFrame(with_design_columns(dataset.rows.values()))
        problems.attempt(dataset.study.steps.check_together, dry_runs, sheet, dataset.params)


def _check_recording(dataset: Dataset, row: Row, problems: Problems) -> Any:
    """With sound headers, it goes as far as the run does before that needs the samples."""
    steps = dataset.study.steps
    cells = dataset.study.cells_of(row)
    recording = problems.attempt(open_recording, cells, dataset.read, steps.extra_columns())
    if not (recording and isinstance(dataset.params, dataset.study.params)):
        return None
    n_before = len(problems.lines)
    steps.check_headers(recording, cells, dataset.params, problems)
    problems.attempt(_plan, dataset, recording, cells)
    if len(problems.lines) > n_before:
        return None
    for variant in dataset.variants:
        problems.attempt(_dry_run, variant, recording, cells)
    return problems.attempt(_dry_run, dataset, recording, cells)


def _plan(dataset: Dataset, recording: Continuous | Trials, cells: Row) -> Plan:
    prepare = dataset.params.only(Prepare)
    recording = with_reference_electrode(recording, prepare.reference_electrode)
    request = dataset.study.steps.request(recording, cells, dataset.params.only)
    return plan_preparation(recording, request, prepare, cells, reads_samples=False)


def _dry_run(dataset: Dataset, recording: Continuous | Trials, cells: Row) -> Any:
    plan = _plan(dataset, recording, cells)
    recording = with_reference_electrode(recording, plan.reference_electrode)
    listed = dataset.listed.get(cells["recording"], [])
    screening = look_at_headers(recording, plan, dataset.screen, listed)
    prepared: Prepared[Any] = Prepared(recording, screening)
    return dataset.study.steps.dry_run(prepared, cells, dataset.params)
