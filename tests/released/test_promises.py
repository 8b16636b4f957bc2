"""What was written against commit 55b1729 still works, and what it stored still opens."""

import shutil
import subprocess
from pathlib import Path

import pytest

from released.interface import CONFIG, offered
from rhythmlab.io.results import read_table
from rhythmlab.project import ROOT
from rhythmlab.studies.spec import studies
from support import Project

RELEASED = "55b1729"
PROMISED = Path(__file__).with_name(f"{RELEASED}.txt").read_text().splitlines()


def with_config(project):
    shutil.copy(CONFIG, project.folder / "my.yaml")
    return project


def tables(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.glob("results/*/tables/*")}


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    project = with_config(Project(tmp_path_factory.mktemp("fresh")))
    project.snakemake("all", "calibration")
    return project


def test_nothing_that_the_release_offered_is_gone(fresh):
    assert len({line.split()[0] for line in PROMISED}) == 10
    assert sorted(set(PROMISED) - set(offered(fresh.folder / "results"))) == []


def test_the_calibration_makes_every_table_and_is_not_in_the_default_run(fresh):
    assert fresh.pending("--forceall")["calibration_runs"] == 0
    for name in (
        "false_positives",
        "false_positives_by_null",
        "false_verdicts",
        "power_of_tests",
        "power",
    ):
        table = read_table(fresh.folder / f"results/calibration/{name}.tsv")
        assert set(table["study"]) == set(studies())
        assert table["rate"].dropna().between(0, 1).all()


def test_the_releases_results_open_and_running_again_brings_them_up_to_date(fresh, tmp_path):
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASED], capture_output=True)
    if archive.returncode:
        pytest.skip(f"needs the commit {RELEASED} in the git history")
    old = tmp_path / "old"
    old.mkdir()
    subprocess.run(["tar", "-x", "-C", old], input=archive.stdout, check=True)
    project = with_config(Project(tmp_path / "lab"))

    project.snakemake("--snakefile", str(old / "Snakefile"))
    stored = list(project.folder.glob("results/*/tables/*.tsv"))
    assert len(stored) > 70
    for path in stored:
        assert len(read_table(path)) == len(path.read_text().splitlines()) - 1

    project.snakemake()
    assert tables(project.folder) == tables(fresh.folder)
    assert project.pending() == {}
