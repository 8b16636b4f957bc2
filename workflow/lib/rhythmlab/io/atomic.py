"""Outputs appear whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` if the block ends without error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # The name keeps its ending, from which writers choose the format.
    scratch = path.with_name(f".partial-{path.name}")
    scratch.unlink(missing_ok=True)  # left by a job that was killed
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")
