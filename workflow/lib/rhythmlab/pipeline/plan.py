"""The inputs and parameters of the rules that every study shares."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.checksum import sha256
from rhythmlab.io.tables.sheet import (
    FILE_COLUMNS,
    PLANTED_TRUTH,
    Row,
)
from rhythmlab.pipeline.config import load_config
from rhythmlab.pipeline.dataset import Dataset
from rhythmlab.pipeline.fingerprint import file_fingerprint
from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.public import public_data
from rhythmlab.pipeline.rule_graph import ANALYSIS, SCREENING, RuleGraph
from rhythmlab.pipeline.snakemake_internals import Engine
from rhythmlab.project import RESOURCES
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import AGAIN

PREPARATION_RESULTS = (
    "exclusions",
    "screening",
    "preparation",
    "ica_components",
    "ica_weights",
    "exclusions.npz",
)
"""What the rule `exclusions` writes."""


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, sorted(names))) or "(?!)"


class Plan:
    """`*_inputs` are a rule's input functions, and `for_*` say what its script is given."""

    def __init__(self, config: Mapping[str, Any], engine: Engine) -> None:
        self.config, self.listed = load_config(config)
        variants = {v.name: v for dataset in self.listed.values() for v in dataset.variants}
        self.datasets = self.listed | variants
        self.graph = RuleGraph(engine, self.datasets)
        self.paths = Paths(self.config.results)
        self.studies = sorted({dataset.study.key for dataset in self.datasets.values()})
        self.rule_files = [key.replace("/", "_") for key in self.studies]

    def given(
        self,
        dataset: Dataset | None = None,
        settings: Iterable[Settings] = (),
        row: Row | None = None,
        /,
        **details: Any,
    ) -> Given:
        return Given(dataset, settings, self.config.seed, row, details)

    def files(self, dataset: str, names: Iterable[str]) -> list[str]:
        return [path for name in names for path in self.paths.artifact(dataset, name)]

    def inputs(self, dataset: str, names: Iterable[str]) -> list[str]:
        """Like `files`, but a sweep's variant reads another's result where that is the same."""
        owner = self.graph.owner
        return [path for name in names for path in self.paths.artifact(owner(dataset, name), name)]

    def analyses(self, dataset: str) -> list[str]:
        owner = self.graph.owner(dataset, ANALYSIS)
        return [self.paths.analysis(owner, name) for name in self.datasets[dataset].rows]

    def screenings(self, wildcards: Wildcards) -> list[str]:
        """That of the wildcards' recording, or else those of all."""
        owner = self.graph.owner(wildcards.dataset, SCREENING)
        names = list(self.datasets[wildcards.dataset].rows)
        if wildcards.get("recording"):
            names = [self.row(wildcards)["recording"]]
        return [self.paths.screening(owner, name) for name in names]

    def recording_files(self, wildcards: Wildcards) -> list[str]:
        return self.datasets[wildcards.dataset].files_of(self.row(wildcards)["recording"])

    def given_recording(
        self, wildcards: Wildcards, settings: Iterable[Settings], **details: Any
    ) -> Given:
        """With the `read:` block, and the cells of the sheet that a recording's stages need."""
        dataset = self.datasets[wildcards.dataset]
        cells = dataset.study.cells_of(self.row(wildcards))
        users_files = self.recording_files(wildcards) if dataset.is_users_own else []
        files = [file_fingerprint(Path(file)) for file in users_files]
        return self.given(dataset, [dataset.read, *settings], cells, files=files, **details)

    def for_screen(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        settings = [dataset.params.only(kind) for kind in dataset.study.screening_settings]
        listed = dataset.listed.get(wildcards.recording, [])
        return self.given_recording(wildcards, [*settings, dataset.screen], listed=listed)

    def for_exclusions(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        return self.given(dataset, order=list(dataset.rows), set_aside=dataset.set_aside)

    def for_quality_figure(self, wildcards: Wildcards) -> Given:
        title = f"Screening of {wildcards.recording}"
        return self.given(self.datasets[wildcards.dataset], title=title)

    def row(self, wildcards: Wildcards) -> Row:
        rows = self.datasets[wildcards.dataset].rows
        if wildcards.recording not in rows:
            raise InputError(
                f"dataset {wildcards.dataset} has no recording '{wildcards.recording}'. "
                + suggestion(wildcards.recording, rows)
            )
        return rows[wildcards.recording]

    def targets(self, _: Wildcards) -> list[str]:
        sheets = [self.paths.simulated_sheet(d.name) for d in self.listed.values() if d.simulation]
        return [self.paths.report(), *sheets]

    def for_simulate(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        if dataset.simulation is None:
            raise InputError(f"dataset {dataset.name} has no `simulate:` block.")
        planted = dataset.simulation.only(dataset.study.planted)
        original = dataset.rows.get(wildcards.recording.removesuffix(AGAIN))
        return self.given(dataset, [planted], original or self.row(wildcards))

    def simulated_mb(self, wildcards: Wildcards) -> float:
        simulation = self.datasets[wildcards.dataset].simulation
        return simulation.working_mb() if simulation else 0

    def for_simulated_sheet(self, wildcards: Wildcards) -> Given:
        folder = Path(self.paths.simulated_sheet(wildcards.dataset)).parent
        rows = [
            row | {key: os.path.relpath(row[key], folder) for key in FILE_COLUMNS if row.get(key)}
            for row in self.datasets[wildcards.dataset].rows.values()
        ]
        return self.given(rows=rows)

    def for_download(self, wildcards: Wildcards) -> Given:
        public = public_data(wildcards.public)
        file = wildcards.file
        source = {"url": f"{public.url}/{file}", "checksum": public.checksums[file]}
        return self.given(public=wildcards.public, file=file, **source)

    def unpack_inputs(self, wildcards: Wildcards) -> list[str]:
        return [self.paths.download(wildcards.public, public_data(wildcards.public).archive)]

    def for_unpack(self, wildcards: Wildcards) -> Given:
        return self.given(member=wildcards.member)

    def for_recordings(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        rows = [
            {key: cell for key, cell in row.items() if key not in FILE_COLUMNS}
            for row in dataset.rows.values()
        ]
        return self.given(dataset, rows=rows)

    def statistics_inputs(self, wildcards: Wildcards) -> list[str]:
        study = self.datasets[wildcards.dataset].study
        return self.inputs(wildcards.dataset, self.graph.statistics(study.key))

    def for_statistics(self, wildcards: Wildcards) -> Given:
        return self.given(self.datasets[wildcards.dataset])

    def claims_inputs(self, wildcards: Wildcards) -> list[str]:
        dataset = self.datasets[wildcards.dataset]
        files = self.files(dataset.name, ["statistics"])
        if dataset.simulated:
            files += self.inputs(
                dataset.name, [*dataset.study.truth_reads, "exclusions", "screening"]
            )
            files += [row[PLANTED_TRUTH] for row in dataset.rows.values()]
        return files

    def for_claims(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        criteria = RESOURCES / "claims" / f"{dataset.study.key}.yaml"
        truth = {}
        if dataset.simulated:
            truth = {name: row[PLANTED_TRUTH] for name, row in dataset.rows.items()}
        return self.given(
            dataset,
            [dataset.params.only(kind) for kind in dataset.study.claim_settings],
            criteria=file_fingerprint(criteria),
            truth=truth,
        )

    def provenance_inputs(self, wildcards: Wildcards) -> list[str]:
        """Everything, so that the record is rewritten whenever any result is."""
        dataset = self.datasets[wildcards.dataset]
        name = dataset.name
        extras = []
        if dataset.published:
            extras.append("published")
        if dataset.variants:
            extras.append("sweep")
        results = ["recordings", *self.graph.results(dataset.study.key), "statistics", "claims"]
        figures = [file for spec in dataset.figures for file in self.paths.figure(name, spec.name)]
        figures += [self.paths.quality_figure(name, recording) for recording in dataset.rows]
        figures += [file for extra in extras for file in self.paths.figure(name, extra)]
        return [
            *self.screenings(wildcards),
            *self.analyses(name),
            *self.files(name, [*results, *PREPARATION_RESULTS, *extras]),
            *figures,
        ]

    def for_provenance(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        tables = dataset.params.files()
        if dataset.screen.exclusions:
            tables.append(Path(dataset.screen.exclusions))
        public = dataset.public
        return self.given(
            dataset,
            study=dataset.study.name,
            citation=dataset.study.citation,
            credit=f"{public.credit} Licence: {public.licence}." if public else "",
            settings={"seed": self.config.seed, **_settings_used(dataset)},
            sheet=list(dataset.rows.values()),
            set_aside=dataset.set_aside,
            config_warnings=dataset.warnings,
            tables_sha256={path.name: sha256(path.expanduser()) for path in tables},
        )

    def for_ledger(self, _: Wildcards) -> Given:
        return self.given(order=list(self.listed))  # which Snakemake ignores in the inputs

    def ledger_inputs(self, _: Wildcards) -> list[str]:
        return [file for name in self.listed for file in self.files(name, ["claims"])]


def _settings_used(dataset: Dataset) -> dict[str, Any]:
    """Every block with its defaults filled in, and the source as the config gives it."""
    blocks = {"read": dataset.read, "params": dataset.params, "screen": dataset.screen}
    settings: dict[str, Any] = {key: block.model_dump(mode="json") for key, block in blocks.items()}
    if dataset.variants:
        settings["sweep"] = dataset.entry.sweep
    source = dataset.entry.source
    if dataset.simulation:
        settings[source] = dataset.simulation.model_dump(mode="json")
    else:
        settings[source] = getattr(dataset.entry, source)
    return settings
