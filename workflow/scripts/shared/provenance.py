"""Record how a dataset's results were made."""

import platform
import subprocess
from importlib import metadata
from typing import Any

import rhythmlab
from rhythmlab.io.checksum import sha256
from rhythmlab.io.results import Bundle, write_json
from rhythmlab.job import current_job
from rhythmlab.project import ROOT


def _commit() -> dict[str, Any]:
    def git(*arguments: str) -> str:
        command = ["git", "-C", str(ROOT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    unknown = {"commit": None, "uncommitted_changes": None}
    if not (ROOT / ".git").exists():  # git would answer for an enclosing repository
        return unknown
    try:
        changes = git("status", "--porcelain", "--", "Snakefile", "workflow", "resources")
        return {"commit": git("rev-parse", "HEAD"), "uncommitted_changes": bool(changes)}
    except (OSError, subprocess.CalledProcessError):
        return unknown


job = current_job()
(target,) = job.outputs
bundles = [Bundle(path) for path in job.inputs if path.suffix == ".npz"]
notes = [note for bundle in bundles for note in bundle["notes"]]
results = [path for path in job.inputs if path.suffix != ".npz"]
packages = {package.name.lower(): package.version for package in metadata.distributions()}
write_json(
    target,
    {
        "dataset": job.dataset,
        "data": job.data_kind,
        **job.details,
        "warnings": list(dict.fromkeys([*job.details["config_warnings"], *notes])),
        # Taken when each recording was analysed, so they are those of the bytes used.
        "input_sha256": {k: v for bundle in bundles for k, v in bundle["input_sha256"].items()},
        "output_sha256": {str(p.relative_to(target.parent)): sha256(p) for p in results},
        **_commit(),
        "versions": {
            "python": platform.python_version(),
            **dict(sorted(packages.items())),
            "rhythmlab": rhythmlab.__version__,
        },
    },
)
