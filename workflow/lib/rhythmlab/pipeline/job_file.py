"""A job's one parameter: a JSON file that names its script, and holds all that it may know."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rhythmlab.io.tables.sheet import Row
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.pipeline.fingerprint import code_fingerprint, file_fingerprint
from rhythmlab.project import SCRIPTS
from rhythmlab.settings import Settings

Wildcards = Any
_FOLDER = Path(".snakemake/rhythmlab")


@dataclass(frozen=True)
class Given:
    dataset: Dataset | None = None
    settings: Iterable[Settings] = ()
    seed: int | None = None
    """Passed on only if one of the settings says that the stage draws random numbers."""
    row: Row | None = None
    details: dict[str, Any] | None = None


@dataclass(frozen=True)
class Script:
    """As a rule's `job`, it gives the path of that file."""

    file: str
    """From the rules' folder. It may hold wildcards, and `{study}` for the dataset's."""
    given: Callable[[Wildcards], Given] = lambda wildcards: Given()

    def __call__(self, wildcards: Wildcards) -> str:
        given = self.given(wildcards)
        dataset = given.dataset
        facts: dict[str, Any] = {
            "values": {},
            "row": given.row or {},
            "details": given.details or {},
        }
        steps = None
        if dataset:
            facts |= {
                "dataset": dataset.name,
                "mode": dataset.study.key,
                "simulated": dataset.simulated,
            }
            steps = type(dataset.study.steps)
        script = self._path(wildcards, dataset)
        code = code_fingerprint(SCRIPTS / script, steps)
        for block in given.settings:
            facts["values"] |= block.for_job()
            code += "".join(map(file_fingerprint, block.files()))
            if block.is_random():
                facts["seed"] = given.seed
        text = json.dumps({"script": script, "code": code, "given": facts}, indent=1)
        # Named by its content, so that Snakemake reruns the job when any of it changes.
        return _written(f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.json", text)

    def _path(self, wildcards: Wildcards, dataset: Dataset | None) -> str:
        """From the scripts' folder. A `lab` mode uses the paper's script where it has none."""
        names = dict(wildcards.items())
        if dataset:
            names["study"] = dataset.study.key
        script = self.file.format(**names).removeprefix("../scripts/")
        if not (dataset and script.startswith(f"{dataset.study.key}/")):
            return script
        stage = script.removeprefix(f"{dataset.study.key}/").removesuffix(".py")
        return dataset.study.script(stage).relative_to(SCRIPTS).as_posix()


def first_run_mark(_: Wildcards) -> str:
    """A file as old as Snakemake's records of this folder's jobs.

    A result that is older came from elsewhere, with unknown settings and code, and is made again.
    """
    return _written(".snakemake_first_run", "")


def _written(name: str, text: str) -> str:
    path = _FOLDER / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        scratch = path.with_suffix(f".{os.getpid()}")  # cluster nodes plan at the same time
        scratch.write_text(text, encoding="utf-8")
        scratch.replace(path)
    return str(path)
