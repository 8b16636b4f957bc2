"""Fingerprints that make Snakemake rerun a job when its code or its input changes.

Snakemake does not follow imports, and it misses an input that is replaced by an older file.
"""

import ast
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from rhythmlab.io.checksum import sha256
from rhythmlab.project import PACKAGE

_DISTRIBUTIONS = {"yaml": "pyyaml", "sklearn": "scikit-learn", "pywt": "pywavelets"}
_RUNNER = "rhythmlab.pipeline.runner"
# Snakemake's own limit for comparing contents. Past it, planning would take too long.
_LARGEST_HASHED_BYTES = 1_000_000


@cache
def code_fingerprint(script: Path) -> str:
    """Covers the file, all of ours that it imports, and the versions of the libraries used."""
    files, libraries = dependencies(script)
    digest = hashlib.sha256()
    for content in sorted(file.read_bytes() for file in files):
        digest.update(content)
    digest.update(repr([(name, library_version(name)) for name in sorted(libraries)]).encode())
    return digest.hexdigest()[:16]


def file_fingerprint(path: Path) -> str:
    status = path.stat()
    if path.is_file() and status.st_size <= _LARGEST_HASHED_BYTES:
        return sha256(path)[:16]
    return f"{status.st_size}:{status.st_mtime_ns}"


def dependencies(script: Path) -> tuple[set[Path], set[str]]:
    """Our source files that running `script` can reach, and the other libraries they import."""
    files = {script}
    libraries: set[str] = set()
    pending = [*_imports(script), _RUNNER]
    while pending:
        name = pending.pop()
        top = name.partition(".")[0]
        if top != PACKAGE.name:
            if top not in sys.stdlib_module_names:
                libraries.add(_DISTRIBUTIONS.get(top, top))
        elif (file := _source_file(name)) and file not in files:
            files.add(file)
            pending += _imports(file)
    return files, libraries


@cache
def library_version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"


@cache
def _source_file(module: str) -> Path | None:
    path = PACKAGE.parent.joinpath(*module.split("."))
    return next((f for f in (path.with_suffix(".py"), path / "__init__.py") if f.is_file()), None)


@cache
def _imports(file: Path) -> tuple[str, ...]:
    return tuple(_imported_names(ast.parse(file.read_bytes(), str(file))))


def _imported_names(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
