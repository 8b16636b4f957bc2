"""What the studies' rules declare, read back from Snakemake once it has all of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.pipeline.job_file import Given, Script, Wildcards
from rhythmlab.pipeline.snakemake_internals import Engine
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
    def __init__(self, engine: Engine, datasets: Mapping[str, Dataset]) -> None:
        self._engine = engine
        self._datasets = datasets

    def results(self, study: str) -> list[str]:
        """The tables and bundles of the study's own stages, in the order of its rules."""
        return [name for maker, name in self._makers if maker == study and not name.endswith("/")]

    def statistics(self, study: str) -> list[str]:
        """Those of them that a rule calls `statistics`."""
        return [n for n in self.results(study) if self._makers[study, n].statistics == n]

    def gathers_recordings(self, takes: Takes) -> bool:
        stages = (stage for stage in self._stages if stage.takes is takes)
        return any(reads.of_every_recording for stage in stages for reads in stage.reads)

    def owner(self, dataset: str, result: str) -> str:
        """The first of a sweep's variants whose settings give the same result."""
        variant = self._datasets[dataset]
        if not variant.variant_of:
            return dataset
        keys = self._settings(variant.study.key, result)
        if keys is None:
            return dataset
        main = self._datasets[variant.variant_of]
        return next(
            other.name
            for other in (main, *main.variants)
            if all(getattr(other.params, key) == getattr(variant.params, key) for key in keys)
        )

    def _settings(self, study: str, result: str) -> set[str] | None:
        """Every setting that the result's stage or an earlier one takes. None if unknown."""
        if result == SCREENING:
            return {key for kind in modes()[study].screening_settings for key in kind.model_fields}
        stage = self._makers.get((study, result))
        if stage is None:
            return set() if result == "recordings" else None
        earlier = [self._settings(study, name) for reads in stage.reads for name in reads.names]
        taken = {key for kind in stage.takes.kinds for key in kind.model_fields}
        return None if None in earlier else taken.union(*filter(None, earlier))

    @cached_property
    def _makers(self) -> dict[tuple[str, str], _Stage]:
        """By study and result."""
        return {(stage.takes.study, name): stage for stage in self._stages for name in stage.writes}

    @cached_property
    def _stages(self) -> list[_Stage]:
        return [
            _Stage(
                rule.job.given,
                reads=[item for item in rule.inputs if isinstance(item, Reads)],
                writes=[_result_name(path) for path in rule.outputs],
                statistics=_result_name(rule.statistics),
            )
            for rule in self._engine.rules()
            if isinstance(rule.job, Script) and isinstance(rule.job.given, Takes)
        ]


def _result_name(path: str) -> str:
    if "{recording" in path:
        return f"{Path(path.partition('{recording')[0]).name}/"
    name = Path(path).name
    return name if name.endswith(".npz") else Path(name).stem
