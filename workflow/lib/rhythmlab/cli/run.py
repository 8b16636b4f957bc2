"""Run Snakemake on the packaged workflow, in the current folder."""

import os
import sys
from itertools import pairwise
from pathlib import Path

from rhythmlab.cli.config_file import config_text, load_config_file
from rhythmlab.io.atomic import write_text
from rhythmlab.project import ROOT, SNAKEFILE

_CONFIG_FLAGS = ("--configfile", "--configfiles")
_PROFILE_FLAGS = ("--profile", "--workflow-profile")


def run(arguments: list[str]) -> int:
    arguments = [
        part
        for a in arguments
        for part in (a.split("=", 1) if a.startswith(("--configfile", "--profile")) else [a])
    ]
    for index, (flag, value) in enumerate(pairwise(list(arguments)), start=1):
        if flag in _CONFIG_FLAGS:
            arguments[index] = str(_readable_config(_here_or_shipped(value)))
        elif flag in _PROFILE_FLAGS:
            arguments[index] = str(_here_or_shipped(value))
    command = [sys.executable, "-P", "-m", "snakemake", "--snakefile", SNAKEFILE, *arguments]
    sys.stdout.flush()
    os.execv(sys.executable, command)


def _here_or_shipped(name: str) -> Path:
    """So that `config/smoke.yaml` and `profiles/slurm` work in any folder."""
    return ROOT / name if not Path(name).exists() and (ROOT / name).exists() else Path(name)


def _readable_config(path: Path) -> Path:
    """Snakemake reads UTF-8 alone, so it gets a copy of anything else."""
    load_config_file(path)
    try:
        path.read_bytes().decode("utf-8")
    except UnicodeDecodeError:
        copy = Path(".snakemake", "rhythmlab", path.name)
        write_text(copy, config_text(path))
        return copy
    return path
