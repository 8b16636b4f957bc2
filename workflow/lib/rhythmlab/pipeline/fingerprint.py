"""Fingerprints that make Snakemake rerun a job when its code or its input changes.

Snakemake does not follow imports, and it misses an input that is replaced by an older file.
"""

import ast
import hashlib
import inspect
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
def code_fingerprint(script: Path, steps: type | None = None) -> str:
    """Covers the file, all of ours that it imports, and the versions of the libraries used.

    Of a study's `steps`, it covers those that the script calls, and what they import.
    """
    files, libraries = dependencies(script, steps)
    digest = hashlib.sha256()
    for content in sorted(file.read_bytes() for file in files):
        digest.update(content)
    for method in _called_steps(script, steps):
        digest.update(ast.unparse(method).encode())
    digest.update(repr([(name, library_version(name)) for name in sorted(libraries)]).encode())
    return digest.hexdigest()[:16]


def file_fingerprint(path: Path) -> str:
    status = path.stat()
    if path.is_file() and status.st_size <= _LARGEST_HASHED_BYTES:
        return sha256(path)[:16]
    return f"{status.st_size}:{status.st_mtime_ns}"


def dependencies(script: Path, steps: type | None = None) -> tuple[set[Path], set[str]]:
    """Our source files that running `script` can reach, and the other libraries they import."""
    files = {script}
    libraries: set[str] = set()
    pending = [*_direct_imports(script, steps), _RUNNER]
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


def our_modules(script: Path, steps: type | None = None) -> list[str]:
    """Those that the script, or a step that it calls, imports itself."""
    return [name for name in _direct_imports(script, steps) if _source_file(name)]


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
def _tree(file: Path) -> ast.Module:
    return ast.parse(file.read_bytes(), str(file))


@cache
def _imports(file: Path) -> tuple[str, ...]:
    return tuple(_imported_names(ast.parse(file.read_bytes(), str(file))))


def _direct_imports(script: Path, steps: type | None) -> list[str]:
    of_steps = [name for method in _called_steps(script, steps) for name in _imported_names(method)]
    return [*_imports(script), *of_steps]


def _called_steps(script: Path, steps: type | None) -> list[ast.FunctionDef]:
    """The methods that the script names, and any private ones, which those may call."""
    named = {node.attr for node in ast.walk(_tree(script)) if isinstance(node, ast.Attribute)}
    if steps is None or "steps" not in named:
        return []
    nodes = ast.walk(_tree(Path(inspect.getfile(steps))))
    methods = (node for node in nodes if isinstance(node, ast.FunctionDef))
    return [method for method in methods if method.name in named or method.name.startswith("_")]


def _imported_names(node: ast.AST) -> Iterator[str]:
    """Those under `if TYPE_CHECKING` never run, and do not count."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_names(child)
