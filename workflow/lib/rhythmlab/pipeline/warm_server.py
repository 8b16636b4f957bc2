"""The server of `warm_start`: it loads the libraries once, and forks for each job."""

import atexit
import gc
import importlib
import marshal
import os
import select
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterable
from typing import NoReturn

from rhythmlab.pipeline.fingerprint import our_modules
from rhythmlab.pipeline.snakemake_internals import Engine
from rhythmlab.pipeline.warm_start import SOCKET_VARIABLE, STARTED
from rhythmlab.project import LAUNCHER
from rhythmlab.studies.spec import mode_named

_FEWEST_JOBS = 10  # loading costs as much as starting about five jobs
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
# Freed arrays are kept for reuse. Asking the system for them again costs some jobs a third.
ALLOCATOR = (
    f"glibc.malloc.hugetlb=1:glibc.malloc.top_pad={16 << 20}"
    f":glibc.malloc.mmap_threshold={32 << 20}:glibc.malloc.trim_threshold={128 << 20}"
)
_STUDIES_VARIABLE = "RHYTHMLAB_WARM_STUDIES"
_PRELOADED = (
    "scipy.signal",
    "scipy.stats",
    "matplotlib.figure",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "rhythmlab.design.comparisons",
    "rhythmlab.io.formats.edf",
    "rhythmlab.io.formats.mne_formats",
    "rhythmlab.report.plots",
    "rhythmlab.screening.tables",
    "rhythmlab.studies.flaws",
    "rhythmlab.job",
    "rhythmlab.pipeline.runner",
)


def start_if_useful(engine: Engine, studies: Iterable[str] = ()) -> None:
    """Call from Snakemake's `onstart`. The server ends with Snakemake."""
    os.environ.pop(SOCKET_VARIABLE, None)
    if (
        os.environ.get("RHYTHMLAB_WARM_START") == "0"
        or sys.platform != "linux"  # macOS's system libraries do not survive a fork
        or not engine.runs_locally()  # a cluster's job must stay inside its allocation
        or engine.deployment_methods()  # its Python is not this one
        or engine.n_jobs() < _FEWEST_JOBS
    ):
        return
    os.environ[SOCKET_VARIABLE] = str(engine.private_folder() / "jobs")
    # If it fails, the jobs start by themselves, and report any broken library in their own logs.
    server = subprocess.Popen(
        [sys.executable, LAUNCHER],
        env={"GLIBC_TUNABLES": ALLOCATOR}
        | os.environ
        | dict.fromkeys(_THREAD_VARIABLES, "1")
        | {_STUDIES_VARIABLE: " ".join(studies)},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(server.kill)


def serve() -> NoReturn:
    with socket.socket(socket.AF_UNIX) as listener:
        # The first jobs queue here while the libraries load, and do not load them a second time.
        listener.bind(os.environ[SOCKET_VARIABLE])
        listener.listen(socket.SOMAXCONN)
        _load_libraries()
        gc.freeze()
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the forks
        # Standard input closes when Snakemake ends, even if it is killed.
        while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
            with listener.accept()[0] as connection:
                if os.fork() == 0:
                    listener.close()
                    _run_job(connection)
    sys.exit()


def _load_libraries() -> None:
    modules = list(_PRELOADED)
    for key in os.environ.get(_STUDIES_VARIABLE, "").split():
        study = mode_named(key)
        modules += study.slow_imports
        for stage in ("screen", *study.recording_stages):
            modules += our_modules(study.script(stage), type(study.steps))
    for module in modules:
        importlib.import_module(module)


def _run_job(connection: socket.socket) -> NoReturn:
    from rhythmlab.pipeline.runner import main

    try:
        _stand_in_for_caller(connection)
        threading.Thread(target=_end_with_caller, args=[connection], daemon=True).start()
        status = main(is_warm=True)
    except KeyboardInterrupt:
        status = 130
    except SystemExit:  # argparse has said why
        status = 2
    except BaseException as error:
        sys.excepthook(type(error), error, error.__traceback__)
        status = 1
    try:
        sys.stdout.flush()
        connection.sendall(bytes([status]))
    finally:
        os._exit(status)


def _stand_in_for_caller(connection: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    _, streams, _, _ = socket.recv_fds(connection, 1, 2)
    for callers, ours in zip(streams, (sys.stdout, sys.stderr), strict=True):
        os.dup2(callers, ours.fileno())
    sys.argv, environ, folder = marshal.load(connection.makefile("rb"))
    os.environ.clear()
    os.environ.update(environ)
    os.chdir(folder)
    connection.sendall(STARTED)


def _end_with_caller(connection: socket.socket) -> NoReturn:
    """Snakemake cancels a job by killing the caller, which closes the connection."""
    try:
        connection.recv(1)
    finally:
        os._exit(1)
