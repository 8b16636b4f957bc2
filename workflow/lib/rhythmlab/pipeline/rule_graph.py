"""What the studies' rules declare, read back from Snakemake once it has all of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from rhythmlab.pipeline.config import Dataset
from rhythmlab.pipeline.job_file import Given, Script, Wildcards
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import modes

ANALYSIS = "recordings/"
"""Stands for the results of the stage that analyses each recording. The slash marks a folder."""
SCREENING = "screening.npz"
"""And this for those of the stage before it."""


@dataclass(frozen=True)
class Reads:
    """An input function that also says which results it gives."""

    names: tuple[str, ...]
    files: Callable[[Wildcards], list[str]]
    of_every_recording: bool = False

    def __call__(self, wildcards: Wildcards) -> list[str]:
        return self.files(wildcards)


@dataclass(frozen=True, eq=False)
class Takes:
    """What a study's script is given, which also says which settings are in it."""

    study: str
    kinds: tuple[type[Settings], ...]
    given: Callable[[Wildcards, "Takes"], Given]

    def __call__(self, wildcards: Wildcards) -> Given:
        return self.given(wildcards, self)


@dataclass(frozen=True)
class _Stage:
    takes: Takes
    reads: list[Reads]
    writes: list[str]
    statistics: str | None


class RuleGraph:
    def __init__(self, workflow: Any, datasets: Mapping[str, Dataset]) -> None:
        self._workflow, self._datasets = workflow, datasets

    def results(self, study: str) -> list[str]:
        """The tables and bundles of the study's own stages, in the order of its rules."""
        return [name for own, name in self._makers if own == study and name[-1] != "/"]

    def statistics(self, study: str) -> list[str]:
        """Those of them that a rule calls `statistics`."""
        return [n for n in self.results(study) if self._makers[study, n].statistics == n]

    def gathers_recordings(self, takes: Takes) -> bool:
        stages = (stage for stage in self._stages if stage.takes is takes)
        return any(reads.of_every_recording for stage in stages for reads in stage.reads)

    def owner(self, dataset: str, result: str) -> str:
        """The first of a sweep's variants whose settings give the same result."""
        own = self._datasets[dataset]
        if not own.variant_of or (keys := self._settings(own.study.key, result)) is None:
            return dataset
        main = self._datasets[own.variant_of]
        return next(
            other.name
            for other in (main, *main.variants)
            if all(getattr(other.params, key) == getattr(own.params, key) for key in keys)
        )

    def _settings(self, study: str, result: str) -> set[str] | None:
        """Every setting that the result's stage or an earlier one takes. None if unknown."""
        if result == SCREENING:
            return {key for kind in modes()[study].screened_by for key in kind.model_fields}
        if (stage := self._makers.get((study, result))) is None:
            return set() if result == "recordings" else None
        earlier = [self._settings(study, name) for reads in stage.reads for name in reads.names]
        own = {key for kind in stage.takes.kinds for key in kind.model_fields}
        return None if None in earlier else own.union(*filter(None, earlier))

    @cached_property
    def _makers(self) -> dict[tuple[str, str], _Stage]:
        return {(s.takes.study, name): s for s in self._stages for name in s.writes}

    @cached_property
    def _stages(self) -> list[_Stage]:
        return [
            _Stage(
                job.given,
                [item for item in rule.input if isinstance(item, Reads)],
                [_result_name(path) for path in rule.output],
                _result_name(rule.output.get("statistics") or ""),
            )
            for rule in self._workflow.rules
            if isinstance(job := rule.params.get("job"), Script) and isinstance(job.given, Takes)
        ]


def _result_name(path: str) -> str:
    if "{recording" in path:
        return f"{Path(path.partition('{recording')[0]).name}/"
    name = Path(path).name
    return name if name.endswith(".npz") else Path(name).stem
