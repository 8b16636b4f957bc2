"""The inputs and parameters of the rules that every study shares."""

import hashlib
import json
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.checksum import sha256
from rhythmlab.io.sheet import FILE_COLUMNS, PLANTED_TRUTH, Row
from rhythmlab.pipeline.config import Dataset, load_config
from rhythmlab.pipeline.fingerprint import code_fingerprint, file_fingerprint
from rhythmlab.pipeline.paths import Paths
from rhythmlab.pipeline.public import public_data
from rhythmlab.pipeline.sharing import ANALYSIS, Sharing
from rhythmlab.project import RESOURCES
from rhythmlab.settings import Settings

Wildcards = Any
_JOBS_FOLDER = ".snakemake/rhythmlab"


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, sorted(names))) or "(?!)"


class Plan:
    """A method named `*_job` gives a job's one parameter: a JSON file of all that it may know."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self.config, self.listed = load_config(config)
        variants = {v.name: v for dataset in self.listed.values() for v in dataset.variants}
        self.datasets = self.listed | variants
        self.sharing = Sharing(self.datasets)
        self.paths = Paths(self.config.results)
        self.studies = sorted({dataset.study.name for dataset in self.datasets.values()})
        self.artifacts: dict[str, list[str]] = defaultdict(list)
        """By study, the tables and bundles that its rule file writes."""
        self.statistics_bundles: dict[str, list[str]] = defaultdict(list)

    def job(
        self,
        module: str,
        dataset: Dataset | None = None,
        settings: Iterable[Settings] = (),
        row: Row | None = None,
        /,
        **details: Any,
    ) -> str:
        spec: dict[str, Any] = {"module": f"rhythmlab.{module}", "values": {}}
        spec["code"] = code_fingerprint(spec["module"])
        if dataset:
            spec |= {"dataset": dataset.name, "simulated": dataset.simulated}
        for block in settings:
            spec["values"] |= block.model_dump(mode="json")
            spec["code"] += "".join(map(file_fingerprint, block.files()))
            if block.is_random():
                spec["seed"] = self.config.seed
        text = json.dumps(spec | {"row": row or {}, "details": details}, indent=1)
        # Named by its content, so that Snakemake reruns the job when any of it changes.
        path = Path(_JOBS_FOLDER, f"{hashlib.sha256(text.encode()).hexdigest()[:20]}.json")
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            scratch = path.with_suffix(f".{os.getpid()}")  # cluster nodes plan at the same time
            scratch.write_text(text, encoding="utf-8")
            scratch.replace(path)
        return str(path)

    def files(self, dataset: str, names: Iterable[str]) -> list[str]:
        return [path for name in names for path in self.paths.artifact(dataset, name)]

    def inputs(self, dataset: str, names: Iterable[str]) -> list[str]:
        """Like `files`, but a sweep's variant reads another's result where that is the same."""
        owner = self.sharing.owner
        return [path for name in names for path in self.paths.artifact(owner(dataset, name), name)]

    def analyses(self, dataset: str) -> list[str]:
        owner = self.sharing.owner(dataset, ANALYSIS)
        return [self.paths.analysis(owner, name) for name in self.datasets[dataset].rows]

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

    def simulate_job(self, wildcards: Wildcards) -> str:
        dataset = self.datasets[wildcards.dataset]
        if dataset.simulation is None:
            raise InputError(f"dataset {dataset.name} has no `simulate:` block.")
        planted = part(dataset.simulation, dataset.study.planted)
        return self.job(stage_module(dataset, "simulate"), dataset, [planted], self.row(wildcards))

    def simulated_mb(self, wildcards: Wildcards) -> float:
        simulation = self.datasets[wildcards.dataset].simulation
        return simulation.working_mb() if simulation else 0

    def simulated_sheet_job(self, wildcards: Wildcards) -> str:
        folder = Path(self.paths.simulated_sheet(wildcards.dataset)).parent
        rows = [
            row | {key: os.path.relpath(row[key], folder) for key in FILE_COLUMNS if row.get(key)}
            for row in self.datasets[wildcards.dataset].rows.values()
        ]
        return self.job("pipeline.stages.simulated_sheet", rows=rows)

    def download_job(self, wildcards: Wildcards) -> str:
        public, file = public_data(wildcards.public), wildcards.file
        source = {"url": f"{public.url}/{file}", "checksum": public.checksums[file]}
        return self.job("pipeline.stages.download", public=wildcards.public, file=file, **source)

    def unpack_inputs(self, wildcards: Wildcards) -> list[str]:
        return [self.paths.download(wildcards.public, public_data(wildcards.public).archive)]

    def unpack_job(self, wildcards: Wildcards) -> str:
        return self.job("pipeline.stages.unpack", member=wildcards.member)

    def recordings_job(self, wildcards: Wildcards) -> str:
        dataset = self.datasets[wildcards.dataset]
        rows = [
            {key: cell for key, cell in row.items() if key not in FILE_COLUMNS}
            for row in dataset.rows.values()
        ]
        return self.job("pipeline.stages.recordings", dataset, rows=rows)

    def statistics_inputs(self, wildcards: Wildcards) -> list[str]:
        study = self.datasets[wildcards.dataset].study
        return self.inputs(wildcards.dataset, self.statistics_bundles[study.name])

    def statistics_job(self, wildcards: Wildcards) -> str:
        return self.job("pipeline.stages.statistics", self.datasets[wildcards.dataset])

    def claims_inputs(self, wildcards: Wildcards) -> list[str]:
        dataset = self.datasets[wildcards.dataset]
        files = self.files(dataset.name, ["statistics"])
        if dataset.simulated:
            files += self.inputs(dataset.name, dataset.study.truth_reads)
            files += [row[PLANTED_TRUTH] for row in dataset.rows.values()]
        return files

    def claims_job(self, wildcards: Wildcards) -> str:
        dataset = self.datasets[wildcards.dataset]
        criteria = RESOURCES / "claims" / f"{dataset.study.name}.yaml"
        return self.job(
            stage_module(dataset, "claims"),
            dataset,
            [part(dataset.params, kind) for kind in dataset.study.claim_settings],
            study=dataset.study.name,
            criteria=file_fingerprint(criteria),
            truth={
                key: row[PLANTED_TRUTH] for key, row in dataset.rows.items() if dataset.simulated
            },
        )

    def provenance_inputs(self, wildcards: Wildcards) -> list[str]:
        """Everything, so that the record is rewritten whenever any result is."""
        name, study = wildcards.dataset, self.datasets[wildcards.dataset].study
        artifacts = ["recordings", *self.artifacts[study.name], "statistics", "claims"]
        figures = [file for spec in study.figures for file in self.paths.figure(name, spec.name)]
        if self.datasets[name].variants:
            artifacts.append("sweep")
            figures += self.paths.figure(name, "sweep")
        return [*self.analyses(name), *self.files(name, artifacts), *figures]

    def provenance_job(self, wildcards: Wildcards) -> str:
        dataset = self.datasets[wildcards.dataset]
        settings = {"seed": self.config.seed, "read": dataset.read, "params": dataset.params}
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
        return self.job(
            "pipeline.stages.provenance",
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
            tables_sha256={path.name: sha256(path) for path in dataset.params.files()},
        )

    def ledger_inputs(self, _: Wildcards) -> list[str]:
        return [file for name in self.listed for file in self.files(name, ["claims"])]

    def ledger_job(self, _: Wildcards) -> str:
        return self.job("pipeline.stages.ledger", order=list(self.listed))


def part(whole: Settings, kind: type[Settings]) -> Settings:
    """The fields of `whole` that belong to `kind`, one of its base classes."""
    return kind.model_construct(**{name: getattr(whole, name) for name in kind.model_fields})


def stage_module(dataset: Dataset, stage: str) -> str:
    return f"studies.{dataset.study.name}.{stage}"
