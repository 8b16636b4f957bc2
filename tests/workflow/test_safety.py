import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from rhythmlab.errors import InputError
from rhythmlab.io.checksum import sha256
from rhythmlab.io.results import read_table
from rhythmlab.io.tables.sheet import read_sheet
from support import Project, write_noise_edf

pytestmark = pytest.mark.slow

TABLE = "results/d/tables/coherence.tsv"


def project_of(folder, rng, names, duration_s=20):
    project = Project(folder)
    (folder / "données d'été").mkdir()
    rows = ["recording\tpath\tgroup"]
    for number, name in enumerate(names):
        write_noise_edf(folder / f"données d'été/{number}.edf", rng, duration_s=duration_s)
        rows.append(f"{name}\tdonnées d'été\\{number}.edf\t{['$a_$ <i>', '=b'][number % 2]}")
    (folder / "sheet.tsv").write_text("\n".join(rows), encoding="utf-8")
    params = {"pairs": ["F4-C4--F3-C3"], "n_permutations": 100}
    project.configure(
        {"name": "d", "study": "eeg_coherence", "recordings": "sheet.tsv", "params": params}
    )
    return project


def test_awkward_text_stays_text_and_inputs_are_untouched(tmp_path, rng, monkeypatch):
    names = ["Zoë's 1", "a$(touch made)", "b`touch made`;", "c&lt$_$"]
    project = project_of(tmp_path / "l'été 2024", rng, names)
    (tmp_path / "my env's").symlink_to(sys.prefix)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "my env's/bin/python"))
    inputs = [*project.folder.glob("données*/*"), project.folder / "sheet.tsv"]
    before = [(sha256(path), path.stat().st_mtime_ns) for path in inputs]
    project.snakemake()
    assert list(read_table(project.folder / TABLE)["recording"].unique()) == names
    assert not list(tmp_path.rglob("made"))
    page = (project.folder / "results/report.html").read_text()
    assert "c&amp;lt$_$" in page
    assert "<i>" not in page
    assert [(sha256(path), path.stat().st_mtime_ns) for path in inputs] == before
    assert len(list(project.folder.glob("données*/*"))) == len(names)


def test_a_bad_recording_stops_only_itself_and_the_group_tables(tmp_path, rng):
    project = project_of(tmp_path, rng, ["a", "b", "c"])
    bad = tmp_path / "données d'été/0.edf"
    bad.write_bytes(bad.read_bytes()[:9000])
    output = project.snakemake(TABLE, "--keep-going", succeeds=False)
    assert re.search(r"What went wrong:\n  - données d'été/0.edf: .*\n\n", output)
    assert sorted(p.stem for p in tmp_path.glob("results/d/work/recordings/*")) == ["b", "c"]
    assert not (tmp_path / TABLE).exists()


def test_a_killed_run_ends_with_the_tables_of_an_undisturbed_one(tmp_path, rng):
    project = project_of(tmp_path, rng, ["a", "b", "c"])
    project.snakemake(TABLE)
    undisturbed = (tmp_path / TABLE).read_bytes()
    (tmp_path / "results").rename(tmp_path / "first")
    command = [sys.executable, "-m", "snakemake", TABLE, "-c1", "--configfile", "my.yaml"]
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True) as run:
        while len(list(tmp_path.glob("results/logs/d/analyze/*"))) < 2:
            assert run.poll() is None
            time.sleep(0.02)
        os.killpg(run.pid, signal.SIGKILL)
    assert not (tmp_path / TABLE).exists()
    project.snakemake("--unlock")
    project.snakemake(TABLE)
    assert (tmp_path / TABLE).read_bytes() == undisturbed
    assert not list(Path(tmp_path, "results").rglob(".partial*"))


@pytest.mark.parametrize("name", ["../up", "/tmp/up", "a\\b", "..", "a<results>"])
def test_an_id_cannot_lead_out_of_the_results(tmp_path, rng, name):
    project_of(tmp_path, rng, [name])
    with pytest.raises(InputError, match="Rename it"):
        read_sheet(tmp_path / "sheet.tsv")
