"""What was written against a release still works, and what it stored still opens."""

import shutil
import subprocess

import pytest
import yaml

from released.interface import CONFIGS, HERE, all_datasets, offered
from rhythmlab.io.results import read_table
from rhythmlab.project import ROOT
from rhythmlab.studies.spec import studies
from support import Project

pytestmark = pytest.mark.slow


def tables(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.glob("results/*/tables/*")}


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("fresh"))
    (project.folder / "my.yaml").write_text(yaml.safe_dump(all_datasets()))
    project.snakemake("all", "calibration")
    return project


def test_nothing_that_a_release_offered_is_gone(fresh):
    lists = [(HERE / f"{release}.txt").read_text().splitlines() for release in CONFIGS]
    promised = {line for lines in lists for line in lines}
    assert len({line.split()[0] for line in promised}) == 10
    assert sorted(promised - set(offered(fresh.folder / "results"))) == []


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
        has_tests = table["n_tests"] > 0 if "n_tests" in table else table["runs"] > 0
        assert has_tests.mean() > 0.9
        assert table["rate"][has_tests].between(0, 1).all()


@pytest.mark.parametrize("release", CONFIGS)
def test_a_releases_results_open_and_running_again_brings_them_up_to_date(fresh, tmp_path, release):
    archive = subprocess.run(["git", "-C", ROOT, "archive", release], capture_output=True)
    if archive.returncode:
        pytest.skip(f"needs the commit {release} in the git history")
    old = tmp_path / "old"
    old.mkdir()
    subprocess.run(["tar", "-x", "-C", old], input=archive.stdout, check=True)
    project = Project(tmp_path / "lab")
    shutil.copy(CONFIGS[release], project.folder / "my.yaml")

    project.snakemake("--snakefile", str(old / "Snakefile"))
    stored = list(project.folder.glob("results/*/tables/*.tsv"))
    assert len(stored) > 40
    for path in stored:
        assert len(read_table(path)) == len(path.read_text().splitlines()) - 1

    project.snakemake()
    assert tables(project.folder).items() <= tables(fresh.folder).items()
    assert project.pending() == {}
