"""Run Snakemake on the packaged workflow, in the current folder."""

import os
import re
import sys
from itertools import pairwise
from pathlib import Path

from rhythmlab.cli.config_file import config_text, load_config_file
from rhythmlab.io.atomic import write_text
from rhythmlab.pipeline.lock_owner import clear_if_abandoned
from rhythmlab.pipeline.snakemake_internals import optional
from rhythmlab.project import ROOT, SNAKEFILE

_CONFIG_FLAGS = ("--configfile", "--configfiles")
_PROFILE_FLAGS = ("--profile", "--workflow-profile")
_OWN_OUTPUT = re.compile(
    r"--(verbose|quiet|logger|help|version|dry-?run|debug|print|list|report|lint|unlock"
    r"|summary|detailed-summary|(d3)?dag|rulegraph|filegraph|delete|cleanup|archive|containerize"
    r"|export|generate|conda-create|conda-cleanup).*|-[kFfpr]*[nqphlSDv][a-zA-Z]*\d*|--l[cipu]"
)
"""With these flags Snakemake's own output is what the user asks for."""


def run(typed: list[str]) -> int:
    arguments = _targets_first(_with_values_apart(typed))
    folder = Path()
    for index, (flag, value) in enumerate(pairwise(list(arguments)), start=1):
        if flag in _CONFIG_FLAGS:
            arguments[index] = str(_readable_config(_here_or_shipped(value)))
        elif flag in _PROFILE_FLAGS:
            arguments[index] = str(_here_or_shipped(value))
        elif flag in ("-d", "--directory"):
            folder = Path(value)
    with optional("clearing the lock of a killed run"):
        if clear_if_abandoned(folder):
            print("The last run here was killed, so its lock was cleared.", file=sys.stderr)

    has_own_output = any(map(_OWN_OUTPUT.fullmatch, arguments))
    if arguments.count("--verbose") == 1:  # once asks us for Snakemake's output, and twice asks it
        arguments.remove("--verbose")
    arguments = ["--snakefile", SNAKEFILE, *arguments]
    if not has_own_output:
        from rhythmlab.cli.watch import watch

        status = watch(arguments)
        if status is not None:
            return status
    sys.stdout.flush()
    os.execv(sys.executable, [sys.executable, "-P", "-m", "snakemake", *arguments])


def _with_values_apart(arguments: list[str]) -> list[str]:
    """`--configfile=a.yaml` becomes two arguments, as do the other flags that name a path."""
    apart = []
    for argument in arguments:
        names_path = argument.startswith(("--configfile", "--profile", "--directory"))
        apart += argument.split("=", 1) if names_path else [argument]
    return apart


def _targets_first(arguments: list[str]) -> list[str]:
    """Snakemake would take a target that follows the config for another config."""
    targets = []
    others = []
    n_configs = None  # since the last flag, if that was a config's
    for argument in arguments:
        if argument.startswith("-"):
            n_configs = 0 if argument in _CONFIG_FLAGS else None
        elif n_configs and not _is_config(Path(argument)):
            targets.append(argument)
            continue
        elif n_configs is not None:
            n_configs += 1
        others.append(argument)
    return [*targets, *others]


def _is_config(path: Path) -> bool:
    is_result = path.stem in ("provenance", "claims", "report") or path.parent.name == "tables"
    return path.suffix in (".yaml", ".yml") or (path.suffix == ".json" and not is_result)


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
