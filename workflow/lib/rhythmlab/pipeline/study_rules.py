"""The vocabulary of a study's rule file."""

from collections.abc import Callable
from pathlib import Path

from rhythmlab.io.sheet import INPUT_COLUMNS, POSITION_COLUMNS
from rhythmlab.pipeline.fingerprint import file_fingerprint
from rhythmlab.pipeline.plan import Plan, Wildcards, any_of, part
from rhythmlab.pipeline.sharing import ANALYSIS
from rhythmlab.settings import Settings


class StudyRules:
    """Tables go by name (`events`) and bundles by file name (`example.npz`).

    A rule calls `reads`, then `writes`, then `job`, which tells a sweep what each result rests on.
    """

    def __init__(self, plan: Plan, study: str) -> None:
        self._plan = plan
        self._study = study
        names = [name for name, dataset in plan.datasets.items() if dataset.study.name == study]
        # Studies share table names, so each rule answers only for its own study's datasets.
        self._dataset = f"{{dataset,{any_of(names)}}}"
        self._reads: list[str] = []
        self._writes: list[str] = []
        plan.sharing.declare(study, ["recordings"], [], [])

    def recording_files(self, wildcards: Wildcards) -> list[str]:
        recording = self._plan.row(wildcards)["recording"]
        return self._plan.datasets[wildcards.dataset].files_of(recording)

    def analysis(self) -> str:
        return self._plan.paths.analysis(self._dataset, "{recording}")

    def analyses(self, wildcards: Wildcards) -> list[str]:
        return self._plan.analyses(wildcards.dataset)

    def one_analysis(self, setting: str) -> Callable[[Wildcards], list[str]]:
        """The analysis of the recording that a setting names, or else of the first."""

        def chosen(wildcards: Wildcards) -> list[str]:
            dataset = self._plan.datasets[wildcards.dataset]
            recording = getattr(dataset.params, setting) or next(iter(dataset.rows))
            owner = self._plan.sharing.owner(dataset.name, ANALYSIS)
            return [self._plan.paths.analysis(owner, recording)]

        return chosen

    def reads(self, *names: str) -> Callable[[Wildcards], list[str]]:
        self._reads += names
        return lambda wildcards: self._plan.inputs(wildcards.dataset, names)

    def writes(self, *names: str, statistics: str | None = None) -> list[str]:
        """`statistics` names the bundle whose rows go into statistics.tsv."""
        if statistics:
            self._plan.statistics_bundles[self._study].append(statistics)
            names = (*names, statistics)
        self._plan.artifacts[self._study] += names
        self._writes += names
        return self._plan.files(self._dataset, names)

    def log(self, *parts: str) -> str:
        return self._plan.paths.log(self._dataset, *parts)

    def job(
        self, stage: str, *kinds: type[Settings], stacks: bool = False
    ) -> Callable[[Wildcards], str]:
        """Run the study's module `stage`, and give it only these settings.

        A stage that `stacks` the recordings also depends on their order, which Snakemake ignores.
        """
        settings = [name for kind in kinds for name in kind.model_fields]
        self._plan.sharing.declare(self._study, self._writes, settings, [ANALYSIS, *self._reads])
        self._reads, self._writes = [], []

        def describe(wildcards: Wildcards) -> str:
            dataset = self._plan.datasets[wildcards.dataset]
            settings = [part(dataset.params, kind) for kind in kinds]
            order = list(dataset.rows) if stacks else []
            return self._plan.job(f"studies.{self._study}.{stage}", dataset, settings, order=order)

        return describe

    def recording_job(self, stage: str, *kinds: type[Settings]) -> Callable[[Wildcards], str]:
        """Like `job`, with the `read:` block and the cells of the sheet that the stage needs."""
        settings = [name for kind in kinds for name in kind.model_fields]
        self._plan.sharing.declare(self._study, [ANALYSIS], settings, [])

        def describe(wildcards: Wildcards) -> str:
            dataset = self._plan.datasets[wildcards.dataset]
            needed = ("recording", *INPUT_COLUMNS, *POSITION_COLUMNS, *dataset.study.sheet_columns)
            row = self._plan.row(wildcards)
            users_files = self.recording_files(wildcards) if dataset.is_users_own else []
            return self._plan.job(
                f"studies.{self._study}.{stage}",
                dataset,
                [dataset.read, *(part(dataset.params, kind) for kind in kinds)],
                {key: row[key] for key in needed if row.get(key)},
                files=[file_fingerprint(Path(file)) for file in users_files],
            )

        return describe
