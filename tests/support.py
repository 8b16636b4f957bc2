"""Ways to run the product from tests: its stages in this process, or Snakemake for real."""

import os
import re
import shutil
import subprocess
import sys
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path

import edfio
import mne
import pandas as pd
import pytest
import yaml
from scipy import stats

from rhythmlab.calibration.rehearsal import run_script
from rhythmlab.errors import InputWarning
from rhythmlab.io.results import Bundle, read_table
from rhythmlab.io.tables.sheet import FILE_COLUMNS
from rhythmlab.job import Job
from rhythmlab.pipeline.config import load_config
from rhythmlab.pipeline.paths import Paths
from rhythmlab.project import ROOT, SCRIPTS
from rhythmlab.studies.spec import AGAIN

DATA = Path(os.environ.get("RHYTHMLAB_DATA") or "no-data").resolve()


def public_path(name):
    if not (DATA / name).exists():
        pytest.skip(f"needs the public recordings $RHYTHMLAB_DATA/{name}")
    return DATA / name


def reference_path(name):
    if not (DATA.parent / "reference" / name).exists():
        pytest.skip(f"needs the reference table $RHYTHMLAB_DATA/../reference/{name}")
    return DATA.parent / "reference" / name


def plausible_rate(count, runs, rate):
    """Whether `count` of `runs` is within the central 99.9% for a true `rate`."""
    low, high = stats.binom.interval(0.999, runs, rate)
    return low <= count <= high


def coga_electrodes():
    rows = (ROOT / "resources/montages/coga_derivations.tsv").read_text().splitlines()[1:]
    return sorted({name for row in rows for name in row.split("\t")[0].split("-")})


def noise_raw(rng, labels=("F3", "C3", "F4", "C4"), duration_s=20):
    data = 1e-5 * rng.standard_normal((len(labels), 256 * duration_s))
    return mne.io.RawArray(data, mne.create_info(list(labels), 256, "eeg"), verbose=False)


def write_noise_edf(path, rng, labels=("F3", "C3", "F4", "C4"), duration_s=20):
    traces = zip(labels, 1e6 * noise_raw(rng, labels, duration_s).get_data(), strict=True)
    signals = [edfio.EdfSignal(x, 256, label=name, physical_dimension="uV") for name, x in traces]
    edfio.Edf(signals).write(path)


class _OpenJob(Job):
    """It declares whatever its script writes."""

    def save_table(self, spec, frame, **options):
        self.outputs.append(self.details["folder"] / "tables" / f"{spec.name}.tsv")
        super().save_table(spec, frame, **options)


class Bench:
    """Runs one dataset's stages in this process, each with every setting and earlier result."""

    def __init__(self, folder, study, seed=0, **entry):
        config = {"results": str(folder), "datasets": [{"name": "d", "study": study, **entry}]}
        self.dataset = load_config(config)[1]["d"]
        self.paths, self.folder, self.seed = Paths(str(folder)), Path(folder) / "d", seed
        self.notes = []
        self._statistics = []
        self._values = self.dataset.read.for_job() | self.dataset.params.model_dump()

    @property
    def said(self):
        return "\n".join(self.notes)

    def analyze(self):
        opened = {}
        for name, row in self.dataset.rows.items():
            if self.dataset.simulation:
                outputs = [self.paths.simulated_files("d", name), self.paths.truth("d", name)]
                original = self.dataset.rows[name.removesuffix(AGAIN)]
                self._run("simulate", [], outputs, self.dataset.simulation.model_dump(), original)
            elif self.dataset.public:
                folder = public_path(self.dataset.entry.public)
                row = row | {"path": str(folder / Path(row["path"]).name)}
            cells = {key: cell for key, cell in row.items() if cell}
            screening, listed = [self.paths.screening("d", name)], self.dataset.listed.get(name, [])
            self._run(
                "screen",
                [],
                screening,
                self._values | self.dataset.screen.model_dump(),
                cells,
                listed=listed,
            )
            opened[name] = cells
        earlier = []
        for stage in self.dataset.study.recording_stages[1:]:
            folder = "recordings" if stage == "analyze" else stage
            for name, cells in opened.items():
                alike = self.dataset.same_subject(cells)
                inputs = [self.paths.of_recording("d", own, n) for own in earlier for n in alike]
                inputs.append(self.paths.screening("d", name))
                self._run(
                    stage, inputs, [self.paths.of_recording("d", folder, name)], self._values, cells
                )
            earlier.append(folder)
        rows = [
            {k: v for k, v in row.items() if k not in FILE_COLUMNS}
            for row in self.dataset.rows.values()
        ]
        self._run("shared/recordings", [], [], {}, rows=rows)
        screenings = [self.paths.screening("d", name) for name in self.dataset.rows]
        bundle = self.paths.artifact("d", "exclusions.npz")
        self._run("shared/exclusions", screenings, bundle, {}, set_aside=self.dataset.set_aside)
        return self

    def run(self, *stages):
        for stage in stages:
            outputs = self.paths.artifact("d", f"{stage}.npz")
            inputs = self._everything(first_analysis_only=stage == "example")
            self._run(stage, inputs, outputs, self._values)
            if Path(outputs[-1]).exists() and "statistics" in Bundle(Path(outputs[-1])):
                self._statistics.append(outputs[-1])
        if self._statistics:
            self._run("shared/gather_statistics", self._statistics, [], {})
        return self

    def draw(self):
        for spec in self.dataset.figures:
            inputs = [file for name in spec.reads for file in self.paths.artifact("d", name)]
            png = self.paths.figure("d", spec.name)[:1]
            self._run(
                f"{'shared/' * spec.is_shared}figures/{spec.name}",
                inputs,
                png,
                self._values,
                title=spec.title,
            )
        return sorted((self.folder / "figures").iterdir())

    def draw_quality(self, recording):
        png = self.paths.quality_figure("d", recording)
        screening = [self.paths.screening("d", recording)]
        self._run("shared/figures/quality", screening, [png], {}, title=recording)
        return Path(png)

    def verdicts(self):
        truth = {key: row.get("planted_truth") for key, row in self.dataset.rows.items()}
        self._run("claims", self._everything(), [], self._values, truth=truth)
        return self.table("claims").set_index("id")["verdict"].to_dict()

    def table(self, name):
        return read_table(self.folder / "tables" / f"{name}.tsv")

    def statistic(self, name):
        return self.table("statistics").set_index("name").loc[name]

    def analysis(self, recording):
        return Bundle(Path(self.paths.analysis("d", recording)))

    def truth(self, recording):
        return Bundle(Path(self.paths.truth("d", recording)))

    def _everything(self, first_analysis_only=False):
        analyses = [self.paths.analysis("d", name) for name in self.dataset.rows]
        results = [*self.folder.glob("tables/*"), *self.folder.glob("work/*.npz")]
        return [*(analyses[:1] if first_analysis_only else analyses), *results]

    def _run(self, stage, inputs, outputs, values, row=None, **details):
        inputs, outputs = list(map(Path, inputs)), list(map(Path, outputs))
        details["folder"] = self.folder
        script = SCRIPTS / f"{stage}.py" if "shared" in stage else self.dataset.study.script(stage)
        job = _OpenJob(
            inputs, outputs, "d", self.dataset.simulated, values, self.seed, row or {}, details
        )
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            with suppress(SystemExit):
                run_script(script, job)
        self.notes += [str(w.message) for w in caught if w.category is InputWarning]


class Project:
    """A copy of the workflow that a test may edit and run."""

    def __init__(self, folder):
        self.folder = folder
        for name in ("workflow", "resources", "config", "profiles"):
            shutil.copytree(ROOT / name, folder / name)
        for name in ("Snakefile", "environment.yml"):
            shutil.copy(ROOT / name, folder)

    def configure(self, *datasets, **top_level):
        config = {**top_level, "datasets": list(datasets)}
        (self.folder / "my.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")

    def snakemake(self, *arguments, cores=2, succeeds=True, env=None):
        command = [sys.executable, "-m", "snakemake", "--configfile", "my.yaml", f"-c{cores}"]
        done = subprocess.run(
            [*command, *arguments],
            cwd=self.folder,
            env=os.environ | (env or {}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def pending(self, *arguments):
        """How many jobs of each rule a run would start."""
        rules = re.findall(r"(?m)^(?:local)?rule (\w+):", self.snakemake("--dry-run", *arguments))
        return Counter(rule for rule in rules if rule != "all")


def save_raw(path, data, sfreq, names, kinds="eeg", spans=()):
    """`spans` are (onset, duration, label). Returns the path as a sheet would hold it."""
    raw = mne.io.RawArray(data, mne.create_info(list(names), sfreq, kinds), verbose=False)
    if spans:
        raw.set_annotations(mne.Annotations(*zip(*spans, strict=True)))
    raw.save(path, fmt="double", overwrite=True, verbose=False)
    return str(path)


def bench_on(folder, study, rows, params, **entry):
    """A bench on a sheet with these rows, each of which is a path or its cells."""
    rows = [
        {"recording": f"r{n}"} | (row if isinstance(row, dict) else {"path": row})
        for n, row in enumerate(rows)
    ]
    folder.mkdir(exist_ok=True)
    pd.DataFrame(rows).to_csv(folder / "sheet.tsv", sep="\t", index=False)
    return Bench(
        folder / "results", study, recordings=str(folder / "sheet.tsv"), params=params, **entry
    )
