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
    INPUT_COLUMNS,
    PLANTED_TRUTH,
    POSITION_COLUMNS,
    Row,
)
from rhythmlab.pipeline.config import Dataset, load_config
from rhythmlab.pipeline.fingerprint import file_fingerprint
from rhythmlab.pipeline.job_file import Given, Wildcards
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.public import public_data
from rhythmlab.pipeline.rule_graph import ANALYSIS, SCREENING, RuleGraph
from rhythmlab.project import RESOURCES
from rhythmlab.settings import Settings
from rhythmlab.studies.spec import AGAIN


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, sorted(names))) or "(?!)"


class Plan:
    """`*_inputs` are a rule's input functions, and `for_*` say what its script is given."""

    def __init__(self, config: Mapping[str, Any], workflow: Any = None) -> None:
        self.config, self.listed = load_config(config)
        variants = {v.name: v for dataset in self.listed.values() for v in dataset.variants}
        self.datasets = self.listed | variants
        self.graph = RuleGraph(workflow, self.datasets)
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
        rows = (
            [self.row(wildcards)]
            if wildcards.get("recording")
            else self.datasets[wildcards.dataset].rows.values()
        )
        return [self.paths.screening(owner, row["recording"]) for row in rows]

    def recording_files(self, wildcards: Wildcards) -> list[str]:
        return self.datasets[wildcards.dataset].files_of(self.row(wildcards)["recording"])

    def given_recording(
        self, wildcards: Wildcards, settings: Iterable[Settings], **details: Any
    ) -> Given:
        """With the `read:` block, and the cells of the sheet that a recording's stages need."""
        dataset, row = self.datasets[wildcards.dataset], self.row(wildcards)
        needed = ("recording", *INPUT_COLUMNS, *POSITION_COLUMNS, *dataset.study.sheet_columns)
        cells = {key: row[key] for key in needed if row.get(key)}
        users_files = self.recording_files(wildcards) if dataset.is_users_own else []
        files = [file_fingerprint(Path(file)) for file in users_files]
        return self.given(dataset, [dataset.read, *settings], cells, files=files, **details)

    def for_screen(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        settings = [part(dataset.params, kind) for kind in dataset.study.screened_by]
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
        planted = part(dataset.simulation, dataset.study.planted)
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
        public, file = public_data(wildcards.public), wildcards.file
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
        return self.given(
            dataset,
            [part(dataset.params, kind) for kind in dataset.study.claim_settings],
            criteria=file_fingerprint(criteria),
            truth={
                key: row[PLANTED_TRUTH] for key, row in dataset.rows.items() if dataset.simulated
            },
        )

    def provenance_inputs(self, wildcards: Wildcards) -> list[str]:
        """Everything, so that the record is rewritten whenever any result is."""
        name, study = wildcards.dataset, self.datasets[wildcards.dataset].study
        artifacts = ["recordings", *self.graph.results(study.key), "statistics", "claims"]
        artifacts += ["exclusions", "screening", "exclusions.npz"]
        figures = [
            file
            for spec in self.datasets[name].figures
            for file in self.paths.figure(name, spec.name)
        ]
        figures += [self.paths.quality_figure(name, own) for own in self.datasets[name].rows]
        for shared, is_made in (
            ("published", self.datasets[name].published),
            ("sweep", self.datasets[name].variants),
        ):
            if is_made:
                artifacts.append(shared)
                figures += self.paths.figure(name, shared)
        return [
            *self.screenings(wildcards),
            *self.analyses(name),
            *self.files(name, artifacts),
            *figures,
        ]

    def for_provenance(self, wildcards: Wildcards) -> Given:
        dataset = self.datasets[wildcards.dataset]
        settings = {"seed": self.config.seed, "read": dataset.read, "params": dataset.params}
        settings["screen"] = dataset.screen
        if dataset.variants:
            settings["sweep"] = dataset.entry.sweep
        if dataset.simulation:
            settings["simulate"] = dataset.simulation
        elif dataset.public:
            settings["public"] = dataset.entry.public
        elif dataset.entry.bids:
            settings["bids"] = dataset.entry.bids
        else:
            settings["recordings"] = dataset.entry.recordings
        return self.given(
            dataset,
            study=dataset.study.name,
            citation=dataset.study.citation,
            credit=f"{dataset.public.credit} Licence: {dataset.public.licence}."
            if dataset.public
            else "",
            settings={
                key: block.model_dump(mode="json") if isinstance(block, Settings) else block
                for key, block in settings.items()
            },
            sheet=list(dataset.rows.values()),
            set_aside=dataset.set_aside,
            config_warnings=dataset.warnings,
            tables_sha256={
                path.name: sha256(path.expanduser())
                for path in (
                    *dataset.params.files(),
                    *map(Path, filter(None, [dataset.screen.exclusions])),
                )
            },
        )

    def for_ledger(self, _: Wildcards) -> Given:
        return self.given(order=list(self.listed))  # which Snakemake ignores in the inputs

    def ledger_inputs(self, _: Wildcards) -> list[str]:
        return [file for name in self.listed for file in self.files(name, ["claims"])]


def part(whole: Settings, kind: type[Settings]) -> Settings:
    """The fields of `whole` that belong to `kind`, one of its base classes."""
    return kind.model_construct(**{name: getattr(whole, name) for name in kind.model_fields})
