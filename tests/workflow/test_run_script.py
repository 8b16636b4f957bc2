"""./run, on a tiny project that installs offline."""

import os
import shutil
import subprocess
import sys

import pytest

from rhythmlab.project import ROOT

pytestmark = pytest.mark.slow

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import os, pathlib, signal, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    if pathlib.Path("interrupt").exists():
        os.killpg(0, signal.SIGKILL)
    about = "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1"
    name = "tiny-1-py3-none-any.whl"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        wheel.writestr("tiny.py", "")
        wheel.writestr("tiny-1.dist-info/METADATA", about)
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true")
        wheel.writestr("tiny-1.dist-info/RECORD", "")
    return name
"""


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "Zoë's clone"
    folder.mkdir()
    shutil.copy(ROOT / "run", folder)
    for name, text in {
        "pyproject.toml": PYPROJECT,
        "backend.py": BACKEND,
        "requirements.lock": "",
    }.items():
        (folder / name).write_text(text)
    return folder


def run(folder, *command):
    env = {key: value for key, value in os.environ.items() if key != "RHYTHMLAB_ENV"}
    return subprocess.run(
        [sys.executable, folder / "run", *command],
        env=env | {"PIP_NO_INDEX": "1"},
        capture_output=True,
        text=True,
        start_new_session=True,  # so that the backend's kill reaches only this install
    )


def test_it_recovers_from_a_killed_install_passes_commands_and_follows_the_lock(folder):
    (folder / "interrupt").touch()
    assert run(folder, "true").returncode == -9
    (folder / "interrupt").unlink()

    first = run(folder, "python", "-c", "import sys, tiny; print(sys.argv[1]); exit(3)", "a 'b'")
    assert (first.returncode, first.stdout) == (3, "a 'b'\n")
    assert "building" in first.stderr
    assert run(folder, "true").stderr == ""
    assert run(folder, "no-such-command").returncode == 127

    (folder / "requirements.lock").write_text("absent-package==1\n")
    failed = run(folder, "echo", "ran")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "the install failed" in failed.stderr


def test_it_never_empties_a_folder_that_it_did_not_make(folder):
    (folder / ".venv").mkdir()
    (folder / ".venv" / "mine").touch()
    assert "was not made by ./run" in run(folder, "true").stderr
    assert (folder / ".venv" / "mine").exists()
