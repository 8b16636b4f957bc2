"""One real run on a user's files, then what each kind of change would rerun."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from urllib.parse import unquote

import numpy as np
import pytest
from scipy.io import savemat

from rhythmlab.io.checksum import sha256
from support import Project

pytestmark = pytest.mark.slow

SHEET = "recording,path,group\nsub 1,d'été/1.mat,a\nZoë's,d'été/2.mat,b\n"
STUDY = "workflow/scripts/beta_events"
RECORDS = {"provenance": 1, "recording_pages": 1, "report_page": 1}
VERDICTS = {"statistics": 1, "claims": 1, "ledger": 1, **RECORDS}


def dataset(**params):
    return {
        "name": "my meg",
        "study": "beta_events",
        "recordings": "sheet.csv",
        "read": {"signal": "x", "labels": "y", "sfreq": 200, "tmin": -1},
        "params": {"n_bootstraps": 200, "n_permutations": 200, "threshold": 4, **params},
    }


def git(project, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    return subprocess.check_output(["git", *identity, *arguments], cwd=project.folder, text=True)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("lab") / "Zoë's project")
    (project.folder / "d'été").mkdir()
    for number in (1, 2, 3):
        trials = np.random.default_rng(number).standard_normal((60, 200))
        savemat(project.folder / f"d'été/{number}.mat", {"x": trials, "y": [0, 1] * 30})
    (project.folder / "sheet.csv").write_text(SHEET)
    git(project, "init", "-q")
    git(project, "commit", "-q", "--allow-empty", "-m", "Start")
    project.configure(dataset())
    project.snakemake()
    return project


@pytest.fixture
def project(built):
    built.configure(dataset())
    return built


@contextmanager
def edited(path, change):
    before, status = path.read_bytes(), path.stat()
    path.write_bytes(change(before))
    try:
        yield
    finally:
        path.write_bytes(before)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def add_line(code):
    return code + b"\nEDITED = True\n"


def test_touching_code_and_inputs_reruns_nothing(project):
    for path in [*project.folder.glob("workflow/**/*.py"), *project.folder.glob("d'été/*")]:
        path.touch()
    assert project.pending() == {}


def test_editing_a_figure_redraws_it_alone(project):
    with edited(project.folder / STUDY / "figures/fig5_distributions.py", add_line):
        assert project.pending() == {"figure": 1, **RECORDS}


def test_editing_an_imported_method_reruns_the_stage_that_uses_it(project):
    with edited(project.folder / "workflow/lib/rhythmlab/methods/sliding_bins.py", add_line):
        assert project.pending() == {"beta_regression": 1, "figure": 3, **VERDICTS}


def test_editing_a_criterion_reruns_only_the_verdicts(project):
    with edited(project.folder / "resources/claims/beta_events.yaml", lambda text: text + b"\n"):
        assert project.pending() == {"claims": 1, "ledger": 1, **RECORDS}


def test_a_setting_reruns_only_the_stages_that_take_it(project):
    project.configure(dataset(n_bootstraps=300))
    assert project.pending() == {"beta_behaviour": 1, "beta_thresholds": 1, "figure": 8, **VERDICTS}
    project.configure(dataset(threshold=5))
    assert {"beta_collect", "beta_analyze"} & set(project.pending()) == {"beta_collect"}
    project.configure(dataset(cycles=5))
    assert project.pending()["beta_analyze"] == 2


def test_the_seed_reruns_only_what_is_random(project):
    project.configure(dataset(), seed=1)
    stages = "behaviour regression timing regularity thresholds time_courses"
    stages += " matching non_overlapping rhythmicity mechanisms"
    random = {f"beta_{name}": 1 for name in stages.split()}
    assert project.pending() == {**random, "beta_compare": 1, "figure": 15, **VERDICTS}


def test_adding_a_recording_analyses_it_alone(project):
    with edited(project.folder / "sheet.csv", lambda text: text + "new,d'été/3.mat,b\n".encode()):
        pending = project.pending()
    assert (pending["beta_analyze"], pending["beta_collect"]) == (1, 1)


def test_removing_or_reordering_recordings_regathers_but_analyses_nothing(project):
    header, first, second = SHEET.splitlines(keepends=True)
    for sheet in (header + first, header + second + first):
        with edited(project.folder / "sheet.csv", lambda _, sheet=sheet: sheet.encode()):
            pending = project.pending()
        assert (pending["beta_analyze"], pending["beta_collect"]) == (0, 1)


def test_an_input_replaced_by_an_older_file_is_noticed(project):
    path = project.folder / "d'été/2.mat"
    with edited(path, lambda _: path.with_name("3.mat").read_bytes()):
        os.utime(path, (0, 0))
        assert project.pending()["beta_analyze"] == 1


def test_one_figure_as_the_target_builds_only_what_it_needs(project):
    project.configure(dataset(), results="elsewhere")
    needed = {"screen": 2, "beta_analyze": 2, "recordings": 1, "beta_thresholds": 1, "figure": 1}
    assert project.pending("elsewhere/my meg/figures/fig4_threshold.png") == needed


def test_provenance_has_settings_checksums_versions_and_the_commit(project):
    record = json.loads((project.folder / "results/my meg/provenance.json").read_text())
    assert record["settings"]["params"]["threshold"] == 4
    assert record["settings"]["params"]["band"] == [15, 29]
    inputs = ("d'été/1.mat", "d'été/2.mat")
    assert record["input_sha256"] == {name: sha256(project.folder / name) for name in inputs}
    assert record["versions"]["numpy"] == np.__version__
    assert record["commit"] == git(project, "rev-parse", "HEAD").strip()


def test_every_table_has_a_sidecar_that_describes_its_columns(project):
    tables = list(project.folder.glob("results/**/*.tsv"))
    assert len(tables) > 20
    for table in tables:
        columns = json.loads(table.with_suffix(".json").read_text())["columns"]
        assert list(columns) == table.read_text().splitlines()[0].split("\t")
        assert all(column["description"] for column in columns.values())


def test_the_report_links_to_files_that_exist(project):
    page = (project.folder / "results/report.html").read_text()
    links = re.findall(r'(?:href|src)="(?!#|data:)([^"]+)"', page)
    assert len(links) > 40
    assert all((project.folder / "results" / unquote(link)).exists() for link in links)


def test_a_job_can_be_rerun_from_its_log_under_a_debugger(project):
    command = shlex.split(
        (project.folder / "results/logs/my meg/timing.log").read_text().splitlines()[0]
    )
    table = project.folder / "results/my meg/tables/last_event_timing.tsv"
    made = table.read_bytes()
    with ExitStack() as restored:
        for output in command[command.index("--output") + 1 :]:
            restored.enter_context(edited(project.folder / output, lambda _: b""))
        session = subprocess.run(
            [sys.executable, "-m", "pdb", *command[1:]],
            input="continue\nquit\n",
            cwd=project.folder,
            capture_output=True,
            text=True,
        )
        assert "The program finished" in session.stdout
        assert table.read_bytes() == made


def test_results_that_snakemake_has_no_record_of_are_made_again(project, tmp_path):
    elsewhere = Project(tmp_path)
    for name in ("results", "d'été"):
        shutil.copytree(project.folder / name, tmp_path / name)
    shutil.copy(project.folder / "sheet.csv", tmp_path)
    elsewhere.configure(dataset(cycles=5))
    pending = elsewhere.pending()
    assert (pending["beta_analyze"], pending["beta_schematic"], pending["recordings"]) == (2, 1, 1)
