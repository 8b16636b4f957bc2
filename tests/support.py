"""Ways to run the product from tests: its stages in this process, or Snakemake for real."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import edfio
import mne
import pandas as pd
import pytest
import yaml
from scipy import stats

from rhythmlab.executor import Executor, Results
from rhythmlab.io.results import Bundle, read_table, write_bundle, write_table
from rhythmlab.pipeline.config import load_config
from rhythmlab.pipeline.paths import Paths
from rhythmlab.project import ROOT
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


class SavedResults(Results):
    """Each result goes through its file, as in the workflow."""

    def __init__(self, paths):
        super().__init__()
        self.paths = paths

    def keep_table(self, spec, frame):
        path = Path(self.paths.artifact("d", spec.name)[0])
        write_table(path, frame, spec)
        self.tables[spec.name] = read_table(path)

    def keep_bundle(self, name, items):
        path = Path(self.paths.artifact("d", f"{name}.npz")[0])
        write_bundle(path, items)
        self.bundles[name] = Bundle(path)


class Bench:
    """One entry of a config, on the product's own executor."""

    def __init__(self, folder, study, seed=0, **entry):
        config = {"results": str(folder), "datasets": [{"name": "d", "study": study, **entry}]}
        self.dataset = dataset = load_config(config)[1]["d"]
        self.paths = Paths(str(folder))
        self.folder = Path(folder) / "d"
        rows = list(dataset.rows.values())
        if dataset.public:
            at_hand = public_path(dataset.entry.public)
            rows = [row | {"path": str(at_hand / Path(row["path"]).name)} for row in rows]
        self._executor = Executor(
            dataset.study,
            dataset.params,
            rows,
            dataset.screen,
            dataset.read,
            dataset.listed,
            seed,
            SavedResults(self.paths),
            dataset.name,
        )
        self.notes = self._executor.notes

    @property
    def said(self):
        return "\n".join(self.notes)

    def only(self, *recordings):
        """Leave out the other recordings of a simulation, to save their time."""
        rows = {name: row for name, row in self.dataset.rows.items() if name in recordings}
        self.dataset = replace(self.dataset, rows=rows)
        self._executor.rows = list(rows.values())
        return self

    def simulate(self):
        planted = self.dataset.simulation.only(self.dataset.study.planted)
        for name in self.dataset.rows:
            row = self.dataset.rows[name.removesuffix(AGAIN)]
            outputs = [self.paths.simulated_files("d", name), self.paths.truth("d", name)]
            self._executor.execute("simulate", [planted], row=row, outputs=outputs)

    def analyze(self):
        if self.dataset.simulation:
            self.simulate()
        self._executor.analyze()
        self._executor.execute("exclusions", [], set_aside=self.dataset.set_aside)
        return self

    def run(self, *stages):
        for stage in stages:
            shown = list(self.dataset.rows)[:1] if stage == "example" else None
            self._executor.execute(stage, [self.dataset.params], recordings=shown)
        if any("statistics" in bundle for bundle in self._executor.results.bundles.values()):
            self._executor.execute("gather_statistics", [])
        return self

    def draw(self):
        for spec in self.dataset.figures:
            self._executor.execute(
                f"figures/{spec.name}",
                map(self.dataset.params.only, spec.settings),
                inputs=[file for name in spec.reads for file in self.paths.artifact("d", name)],
                outputs=self.paths.figure("d", spec.name)[:1],
                title=spec.title,
            )
        return sorted((self.folder / "figures").iterdir())

    def draw_quality(self, recording):
        png = self.paths.quality_figure("d", recording)
        self._executor.execute(
            "figures/quality", [], row={"recording": recording}, outputs=[png], title=recording
        )
        return Path(png)

    def verdicts(self):
        self._executor.judge()
        return self.table("claims").set_index("id")["verdict"].to_dict()

    def table(self, name):
        return read_table(self.folder / "tables" / f"{name}.tsv")

    def statistic(self, name):
        return self.table("statistics").set_index("name").loc[name]

    def analysis(self, recording):
        return Bundle(Path(self.paths.analysis("d", recording)))

    def truth(self, recording):
        return Bundle(Path(self.paths.truth("d", recording)))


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
