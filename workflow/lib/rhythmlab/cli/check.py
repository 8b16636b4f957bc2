"""Every problem that a config's headers and tables show, without analysing anything."""

import importlib
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

import pandas as pd

from rhythmlab.cli.config_file import load_config_file
from rhythmlab.errors import Problems
from rhythmlab.io.open import open_recording
from rhythmlab.io.tables.sheet import DESIGN_COLUMNS
from rhythmlab.io.timed_tables import Wanted
from rhythmlab.pipeline.config import Dataset, survey_config
from rhythmlab.project import ROOT
from rhythmlab.screening.screen import screen_headers
from rhythmlab.screening.screened import Screened


def check(path: Path) -> str:
    problems = Problems()
    _, datasets = survey_config(
        load_config_file(ROOT / "config/config.yaml") | load_config_file(path), problems
    )
    own = [dataset for dataset in datasets.values() if dataset.is_users_own]
    for dataset in own:
        _check_recordings(dataset, problems)
    if problems.lines:
        count = len(set(problems.lines))
        problems.lines = [
            f"{path}: {count} problem{'s' * (count > 1)}",
            *(f"  - {line}" for line in problems.lines),
        ]
        raise problems.error()
    count = sum(len(dataset.rows) for dataset in own)
    return f"{path}: no problem found in its settings or its {count} recordings."


def _check_recordings(dataset: Dataset, problems: Problems) -> None:
    package = dataset.study.package
    study = importlib.import_module(f"{package}.recording.header_check")
    rehearsed = {name: _check_recording(study, dataset, name, problems) for name in dataset.rows}
    if rehearsed and all(rehearsed.values()) and find_spec(f"{package}.group.header_check"):
        sheet = pd.DataFrame(dataset.rows.values()).fillna("")
        sheet = sheet.assign(**{column: sheet.get(column, "") for column in DESIGN_COLUMNS})
        together = importlib.import_module(f"{package}.group.header_check")
        problems.attempt(together.check_together, rehearsed, sheet, dataset.params)


def _check_recording(study: ModuleType, dataset: Dataset, name: str, problems: Problems) -> Any:
    """With sound headers, it goes as far as the run does before that needs the samples."""
    cells = {key: cell for key, cell in dataset.rows[name].items() if cell}
    wanted, n_before = getattr(study, "WANTED", Wanted()), len(problems.lines)
    recording = problems.attempt(open_recording, cells, dataset.read, wanted)
    if not (recording and isinstance(dataset.params, dataset.study.params)):
        return None
    watch, listed = (
        study.check(recording, dataset.params, cells, problems),
        dataset.listed.get(name, []),
    )
    if len(problems.lines) > n_before:
        return None
    if not (marks := problems.attempt(screen_headers, recording, watch, dataset.screen, listed)):
        return None
    screened = Screened(recording, marks)
    for variant in dataset.variants:
        problems.attempt(study.rehearse, screened, variant.params, cells)
    return problems.attempt(study.rehearse, screened, dataset.params, cells)
