"""The inputs and parameters of the rules that show results: figures, sweeps and the reports."""

import json
import re
from collections.abc import Callable
from pathlib import Path

from rhythmlab.errors import InputError, suggestion
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.pipeline.fingerprint import file_fingerprint
from rhythmlab.pipeline.job_file import Given, Script, Wildcards
from rhythmlab.pipeline.plan import Plan
from rhythmlab.pipeline.public import printed_numbers
from rhythmlab.project import PACKAGE, RESOURCES
from rhythmlab.studies.spec import FigureSpec

_SWEEP = FigureSpec(
    "sweep",
    "Sensitivity to the settings",
    "Each column is a combination of settings, and bold marks the dataset's own. Each row shows "
    "the first statistic of a claim, with its 95% interval and its verdict. Where no paper has "
    "claims on the data, the rows are the first statistics. An open mark has no value.",
    ("sweep",),
    is_shared=True,
)


_PUBLISHED = FigureSpec(
    "published",
    "The paper's numbers beside ours",
    "Every number that the paper's text prints of this dataset. Grey bars show the printed "
    "precision, and lines the middle 95% of our random draws. Blue numbers agree, and "
    "published.tsv says what is known of the others.",
    ("published",),
    is_shared=True,
)


class ReportPlan:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    def figure_inputs(self, wildcards: Wildcards) -> list[str]:
        return self._plan.inputs(wildcards.dataset, self._figure(wildcards).reads)

    def for_figure(self, wildcards: Wildcards) -> Given:
        dataset = self._plan.datasets[wildcards.dataset]
        figure = self._figure(wildcards)
        settings = [dataset.params.only(kind) for kind in figure.settings]
        return self._plan.given(dataset, settings, title=figure.title)

    def figure_job(self, of_study: str, shared: str) -> Callable[[Wildcards], str]:
        """Some figures are the same for every study, and so have one script."""

        def job(wildcards: Wildcards) -> str:
            is_shared = self._figure(wildcards).is_shared
            return Script(shared if is_shared else of_study, self.for_figure)(wildcards)

        return job

    def published_inputs(self, wildcards: Wildcards) -> list[str]:
        if not self._plan.datasets[wildcards.dataset].published:
            raise InputError(
                f"dataset {wildcards.dataset} is no paper's own data. If it is, set `published`."
            )
        return self._plan.files(wildcards.dataset, ["statistics"])

    def for_published(self, wildcards: Wildcards) -> Given:
        dataset = self._plan.datasets[wildcards.dataset]
        numbers = file_fingerprint(printed_numbers(dataset.published, dataset.study.name))
        return self._plan.given(dataset, published=dataset.published, numbers=numbers)

    def figure_caption(self, wildcards: Wildcards) -> str:
        """As reStructuredText, in which |C| would be a substitution."""
        return re.sub(r"([|*_`])", r"\\\1", self._figure(wildcards).caption)

    def figure_labels(self, wildcards: Wildcards) -> dict[str, str]:
        return {"Figure": self._figure(wildcards).title}

    def category(self, wildcards: Wildcards) -> str:
        dataset = self._plan.datasets[wildcards.dataset]
        return f"{dataset.name} ({'simulated' if dataset.simulated else 'recorded'})"

    def sweep_inputs(self, wildcards: Wildcards) -> list[str]:
        dataset = self._plan.datasets[wildcards.dataset]
        if not dataset.variants:
            raise InputError(f"dataset {dataset.name} has no `sweep:` block.")
        owners = [self._owner(dataset, variant) for variant in dataset.variants]
        results = ["claims", "statistics"]
        return [file for owner in owners for file in self._plan.files(owner, results)]

    def for_sweep(self, wildcards: Wildcards) -> Given:
        dataset = self._plan.datasets[wildcards.dataset]
        variants = [
            {
                "claims": self._plan.files(self._owner(dataset, variant), ["claims"])[0],
                "is_main": variant.params == dataset.params,
                "settings": {
                    k: json.dumps(v).replace('"', "") for k, v in variant.entry.sweep.items()
                },
            }
            for variant in dataset.variants
        ]
        return self._plan.given(dataset, variants=variants)

    def page_inputs(self, _: Wildcards) -> list[str]:
        paths = self._plan.paths
        names = self._plan.listed
        return [*paths.ledger(), *map(paths.provenance, names), *map(paths.pages, names)]

    def for_recording_pages(self, wildcards: Wildcards) -> Given:
        dataset = self._plan.datasets[wildcards.dataset]
        shown = {
            "main_measures": dataset.study.main_measures,
            "quality_table": dataset.study.quality_table,
        }
        return self._plan.given(dataset, **shown, templates=_fingerprints(PACKAGE / "report"))

    def for_page(self, _: Wildcards) -> Given:
        sections = {
            name: {
                "title": dataset.study.title,
                "mode": dataset.study.key,
                "figures": [(f.name, f.title, f.caption) for f in _figures(dataset)],
                "main_figures": dataset.study.main_figures,
                "main_measures": dataset.study.main_measures,
                "is_papers_own": bool(dataset.published),
                "cautions": dataset.study.cautions,
                "defaults": _papers_settings(dataset),
            }
            for name, dataset in self._plan.listed.items()
        }
        return self._plan.given(
            sections=sections, templates=_fingerprints(PACKAGE / "report", RESOURCES)
        )

    def _owner(self, main: Dataset, variant: Dataset) -> str:
        return main.name if variant.params == main.params else variant.name

    def _figure(self, wildcards: Wildcards) -> FigureSpec:
        figures = {spec.name: spec for spec in _figures(self._plan.datasets[wildcards.dataset])}
        if wildcards.figure not in figures:
            raise InputError(
                f"dataset {wildcards.dataset} has no figure '{wildcards.figure}'. "
                + suggestion(wildcards.figure, figures)
            )
        return figures[wildcards.figure]


def _fingerprints(*folders: Path) -> list[str]:
    return [
        file_fingerprint(path) for folder in folders for path in sorted(folder.rglob("*.jinja"))
    ]


def _figures(dataset: Dataset) -> list[FigureSpec]:
    figures = dataset.figures
    if dataset.published:
        figures.insert(0, _PUBLISHED)
    if dataset.variants:
        figures.append(_SWEEP)
    return figures


def _papers_settings(dataset: Dataset) -> dict[str, object]:
    """Where a paper has several tasks, each has its own defaults."""
    task = dataset.params.model_dump(include={"task"})
    return dataset.study.params.model_validate(task).model_dump(mode="json")
