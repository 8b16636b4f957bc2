"""Who holds Snakemake's locks, so that those of a killed run can be cleared safely."""

import atexit
import json
import os
import socket
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from rhythmlab.pipeline.snakemake_internals import LOCKS, Engine

_OWNERS = Path(".snakemake/rhythmlab/owners")
_RUN_VARIABLE = "RHYTHMLAB_RUN"
"""Every job inherits it, so one that outlives Snakemake can be found."""


def record_owner(engine: Engine) -> None:
    """Call from `onstart`, when the locks have been taken."""
    run = uuid.uuid4().hex
    os.environ[_RUN_VARIABLE] = run
    owner = {
        "machine": _machine(),
        "pid": os.getpid(),
        "began": psutil.Process().create_time(),
        "is_local": engine.runs_locally(),
        "locks": _locks(Path()),
    }
    _OWNERS.mkdir(parents=True, exist_ok=True)
    path = _OWNERS.resolve() / f"{run}.json"
    path.write_text(json.dumps(owner))
    atexit.register(path.unlink, missing_ok=True)


def clear_if_abandoned(folder: Path) -> bool:
    """Only if every lock is that of a run on this machine, of which no process is left."""
    try:
        owners = {path: json.loads(path.read_text()) for path in (folder / _OWNERS).glob("*.json")}
        locks = _locks(folder)
    except (OSError, ValueError):  # another run is starting or ending
        return False
    known = {lock for owner in owners.values() for lock in owner["locks"]}
    if not known.issuperset(locks):
        return False
    gone = [path for path, owner in owners.items() if _is_gone(path.stem, owner)]
    holders = [path for path, owner in owners.items() if set(owner["locks"]) & set(locks)]
    if not set(holders) <= set(gone):
        return False
    for lock in locks:
        (folder / LOCKS / lock.partition(" ")[0]).unlink(missing_ok=True)
    for path in gone:
        path.unlink(missing_ok=True)
    return bool(locks)


def _locks(folder: Path) -> list[str]:
    return [f"{path.name} {path.stat().st_mtime_ns}" for path in (folder / LOCKS).glob("*.lock")]


def _machine() -> str:
    """Containers can share a host's name and not its processes."""
    namespace = Path("/proc/self/ns/pid")
    return f"{socket.gethostname()} {namespace.readlink() if namespace.is_symlink() else ''}"


def _is_gone(run: str, owner: dict[str, Any]) -> bool:
    # A cluster's jobs go on without Snakemake.
    if owner["machine"] != _machine() or not owner["is_local"]:
        return False
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            is_owner = (
                process.pid == owner["pid"] and abs(process.create_time() - owner["began"]) < 2
            )
            if process.status() != psutil.STATUS_ZOMBIE and (
                is_owner or process.environ().get(_RUN_VARIABLE) == run
            ):
                return False
    return True
