"""Every problem that a config's headers and tables show, without analysing anything."""

import importlib
from pathlib import Path

from rhythmlab.cli.config_file import load_config_file
from rhythmlab.errors import Problems
from rhythmlab.io.open import Wanted, open_recording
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
    study = importlib.import_module(
        f"rhythmlab.studies.{dataset.study.name}.recording.header_check"
    )
    for name, row in dataset.rows.items():
        cells, own = {key: cell for key, cell in row.items() if cell}, Problems()
        wanted = getattr(study, "WANTED", Wanted())
        recording = own.attempt(open_recording, cells, dataset.read, wanted)
        if recording and isinstance(dataset.params, dataset.study.params):
            watch = study.check(recording, dataset.params, cells, own)
            # With sound headers, go as far as the run does before it needs the samples.
            listed = dataset.listed.get(name, [])
            if not own.lines and (
                marks := own.attempt(screen_headers, recording, watch, dataset.screen, listed)
            ):
                for variant in (dataset, *dataset.variants):
                    own.attempt(study.rehearse, Screened(recording, marks), variant.params, cells)
        problems.lines += own.lines
