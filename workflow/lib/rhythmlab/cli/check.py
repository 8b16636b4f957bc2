"""Every problem that a config's headers and tables show, without analysing anything."""

import importlib
from pathlib import Path

from rhythmlab.cli.config_file import load_config_file
from rhythmlab.errors import Problems
from rhythmlab.io.open import Wanted, open_recording
from rhythmlab.pipeline.config import Dataset, survey_config
from rhythmlab.project import ROOT
from rhythmlab.screening.screen import find_doubles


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
    study = importlib.import_module(
        f"rhythmlab.studies.{dataset.study.name}.recording.header_check"
    )
    for row in dataset.rows.values():
        cells = {key: cell for key, cell in row.items() if cell}
        recording = problems.attempt(
            open_recording, cells, dataset.read, getattr(study, "WANTED", Wanted())
        )
        if recording and isinstance(dataset.params, dataset.study.params):
            find_doubles(recording, dataset.screen)
            study.check(recording, dataset.params, cells, problems)
