"""The functions that a study's rules are written with. They keep no state."""

from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.plan import Plan, any_of
from rhythmlab.pipeline.rule_graph import ANALYSIS, SCREENING, Reads, Takes
from rhythmlab.settings import Settings


class StudyRules:
    """Results go by file name. A table's JSON sidecar comes with it."""

    def __init__(self, plan: Plan, study: str) -> None:
        self._plan = plan
        self._study = study
        names = [name for name, dataset in plan.datasets.items() if dataset.study.key == study]
        # Studies share table names, so each rule answers only for its own study's datasets.
        self._dataset = f"{{dataset,{any_of(names)}}}"
        self.one_analysis = plan.paths.analysis(self._dataset, "{recording}")
        self.recording_files = plan.recording_files
        self.screening = Reads((SCREENING,), plan.screenings)
        self.all_analyses = Reads(
            (ANALYSIS,), lambda wildcards: plan.analyses(wildcards.dataset), of_every_recording=True
        )
        self.example_analysis = Reads((ANALYSIS,), self._example_analysis)

    def of_recording(self, stage: str) -> str:
        """The result of a further stage on each recording."""
        return self._plan.paths.of_recording(self._dataset, stage, "{recording}")

    def of_same_subject(self, stage: str) -> Reads:
        """Those results, for every recording of the job's subject."""

        def files(wildcards: Wildcards) -> list[str]:
            row = self._plan.row(wildcards)
            owner = self._plan.graph.owner(wildcards.dataset, f"{stage}/")
            alike = self._plan.datasets[wildcards.dataset].same_subject(row)
            return [self._plan.paths.of_recording(owner, stage, name) for name in alike]

        return Reads((f"{stage}/",), files)

    def input(self, *files: str) -> Reads:
        names = tuple(file.removesuffix(".tsv") for file in files)
        return Reads(names, lambda wildcards: self._plan.inputs(wildcards.dataset, names))

    def output(self, *files: str) -> str | list[str]:
        paths = self._plan.files(self._dataset, [file.removesuffix(".tsv") for file in files])
        return paths if len(paths) > 1 else paths[0]

    def log(self, *parts: str) -> str:
        return self._plan.paths.log(self._dataset, *parts)

    def settings(self, *kinds: type[Settings]) -> Takes:
        """These groups of `params`. A job on one recording also gets `read` and its sheet row."""
        return Takes(self._study, kinds, self._given)

    def _given(self, wildcards: Wildcards, takes: Takes) -> Given:
        dataset = self._plan.datasets[wildcards.dataset]
        settings = [dataset.params.only(kind) for kind in takes.kinds]
        if wildcards.get("recording"):
            return self._plan.given_recording(wildcards, settings)
        # Tables follow the order of the sheet, and Snakemake ignores that of the inputs.
        order = list(dataset.rows) if self._plan.graph.gathers_recordings(takes) else []
        return self._plan.given(dataset, settings, order=order)

    def _example_analysis(self, wildcards: Wildcards) -> list[str]:
        dataset = self._plan.datasets[wildcards.dataset]
        recording = dataset.params.model_dump()["example"] or next(iter(dataset.rows))
        owner = self._plan.graph.owner(dataset.name, ANALYSIS)
        return [self._plan.paths.analysis(owner, recording)]
