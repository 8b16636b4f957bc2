import json
import os
import select
import signal
import socket
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from snakemake.settings.types import DeploymentMethod

from rhythmlab.pipeline.snakemake_internals import Engine
from rhythmlab.pipeline.warm_server import start_if_useful
from rhythmlab.pipeline.warm_start import SOCKET_VARIABLE
from rhythmlab.project import LAUNCHER
from support import Project

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs start warm on Linux alone")

PROBE = """
import json, os, signal, subprocess, time
import numpy
from rhythmlab.errors import InputError, warn
from rhythmlab.io.atomic import write_text
from rhythmlab.job import current_job

job = current_job()
signal.signal(signal.SIGINT, signal.default_int_handler)  # ignored in a background shell
if job.details.get("fail"):
    warn("a.edf: is odd.")
    raise InputError("a.edf: is bad. Mend it.")
seen = [os.getpid(), os.environ.get("PROBE"), hasattr(numpy, "touched")]
numpy.touched = True
seen.append(subprocess.run(["sh", "-c", "exit 3"]).returncode)
write_text(job.outputs[0], json.dumps(seen))
time.sleep(job.details.get("sleep_s", 0))
"""


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start_server(folder):
    env = os.environ | {SOCKET_VARIABLE: str(folder / "s")}
    env |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, LAUNCHER]
    server = subprocess.Popen(command, env=env, stdin=subprocess.PIPE)
    wait_until((folder / "s").exists)
    return server, env


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    server, env = start_server(tmp_path_factory.mktemp("s"))
    with server:
        yield env


def call(folder, env, **details):
    (folder / "probe.py").write_text(PROBE)
    job = {"script": str(folder / "probe.py"), "given": {"details": details}}
    (folder / "job").write_text(json.dumps(job))
    arguments = ["log", "job", "--output", "out"]
    command = [sys.executable, LAUNCHER, *arguments]
    return subprocess.Popen(command, cwd=folder, env=env, stderr=subprocess.PIPE, text=True)


def outcome(caller):
    message = caller.communicate(timeout=60)[1]
    return caller.returncode, message


def seen(folder):
    wait_until((folder / "out").exists)
    return json.loads((folder / "out").read_text())


def test_a_job_has_its_callers_surroundings_and_nothing_of_the_last_job(tmp_path, env):
    for value in ("first", "second"):
        assert outcome(call(tmp_path, env | {"PROBE": value})) == (0, "")
        assert seen(tmp_path)[1:] == [value, False, 3]
        assert "Warm start." in (tmp_path / "log").read_text()


@pytest.mark.parametrize(
    "change", [{SOCKET_VARIABLE: "absent"}, {SOCKET_VARIABLE: "job"}, {"OMP_NUM_THREADS": "2"}]
)
def test_a_job_that_cannot_start_warm_runs_by_itself(tmp_path, env, change):
    caller = call(tmp_path, env | change)
    assert outcome(caller) == (0, "")
    assert seen(tmp_path)[0] == caller.pid


def test_a_job_that_waits_for_a_server_that_never_loads_runs_by_itself(tmp_path_factory, env):
    folder = tmp_path_factory.mktemp("s")
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(folder / "s"))
        listener.listen()
        caller = call(folder, env | {SOCKET_VARIABLE: str(folder / "s")})
        assert select.select([listener], [], [], 60)[0]
    assert outcome(caller) == (0, "")
    assert seen(folder)[0] == caller.pid


def test_a_failure_reads_the_same_either_way(tmp_path, env):
    cold = outcome(call(tmp_path, env | {SOCKET_VARIABLE: ""}, fail=True))
    assert cold[0] == 1
    assert "Warning: a.edf: is odd." in cold[1]
    assert outcome(call(tmp_path, env, fail=True)) == cold
    assert "Warm start." in (tmp_path / "log").read_text()


def test_a_cancelled_job_stops(tmp_path, env):
    with call(tmp_path, env, sleep_s=600) as caller:
        worker = Path("/proc", str(seen(tmp_path)[0]))
        assert worker.exists()
        assert worker.name != str(caller.pid)
        caller.kill()
    wait_until(lambda: not worker.exists())


@pytest.mark.parametrize("change", [{}, {SOCKET_VARIABLE: ""}])
def test_an_interrupted_job_fails_quietly(tmp_path, env, change):
    caller = call(tmp_path, env | change, sleep_s=600)
    os.kill(seen(tmp_path)[0], signal.SIGINT)
    assert outcome(caller) == (130, "")


def test_a_killed_job_fails_and_the_next_one_runs(tmp_path, env):
    caller = call(tmp_path, env, sleep_s=600)
    os.kill(seen(tmp_path)[0], signal.SIGKILL)
    status, message = outcome(caller)
    assert status == 1
    assert "was killed" in message
    assert outcome(call(tmp_path, env)) == (0, "")
    assert "Warm start." in (tmp_path / "log").read_text()


def test_the_server_ends_with_whoever_started_it(tmp_path_factory):
    server, _ = start_server(tmp_path_factory.mktemp("s"))
    server.stdin.close()
    assert server.wait(60) == 0


@pytest.mark.parametrize(
    "case",
    [{"local_exec": False}, {"deployment_method": {DeploymentMethod.CONDA}}, {"dag": range(3)}],
)
def test_no_server_for_a_cluster_another_python_or_a_few_jobs(tmp_path, monkeypatch, case):
    monkeypatch.setenv(SOCKET_VARIABLE, "inherited")
    usual = {"local_exec": True, "deployment_method": set(), "dag": range(100)}
    workflow = SimpleNamespace(**usual | case, snakemake_tmp_dir=tmp_path)
    workflow.deployment_settings = workflow
    start_if_useful(Engine(workflow))
    assert SOCKET_VARIABLE not in os.environ


@pytest.mark.slow
def test_warm_and_cold_runs_give_the_same_tables_and_figures(tmp_path):
    project, made, starts = Project(tmp_path), {}, {}
    simulate = {"n_recordings": 1, "sfreq": 10_000, "n_blocks": 2}
    dataset = {"name": "d", "study": "emg_coherence", "simulate": simulate}
    for switch in "01":
        project.configure(dataset | {"params": {"n_permutations": 100}}, results=f"r{switch}")
        project.snakemake(env={"RHYTHMLAB_WARM_START": switch})
        results = tmp_path / f"r{switch}"
        files = [*results.glob("d/tables/*"), *results.glob("d/figures/**/*.*")]
        made[switch] = {file.name: file.read_bytes() for file in files}
        starts[switch] = Counter(log.read_text().splitlines()[1] for log in results.rglob("*.log"))
    assert set(starts["0"]) == {"Cold start."}
    assert starts["1"]["Warm start."] > 0
    assert {"coherence.tsv", "coherence.png", "coherence.pdf"} <= set(made["0"])
    assert made["0"] == made["1"]
