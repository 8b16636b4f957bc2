"""What a job asks of a cluster, from the size of its input."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_BASE_MB, _BASE_MINUTES = 600, 5
# These are loaded whole, and unpack to about this many times their size.
_LOADED_WHOLE = {".mat": 4, ".npz": 4, ".set": 4, ".csv": 6, ".tsv": 6, ".txt": 6}


@dataclass(frozen=True)
class Appetite:
    """Per megabyte of input. Each retry doubles the request."""

    memory_mb: float
    seconds: float
    most_working_mb: float = math.inf
    """Where reading in pieces bounds the memory, however large the file."""

    def mem_mb(self, wildcards: Any, input: Iterable[str], attempt: int) -> int:
        sizes_mb = _sizes_mb(input)
        working_mb = min(self.memory_mb * sum(sizes_mb.values()), self.most_working_mb)
        if math.isfinite(self.most_working_mb):
            working_mb += sum(
                _LOADED_WHOLE.get(p.suffix.lower(), 0) * mb for p, mb in sizes_mb.items()
            )
        return round((_BASE_MB + working_mb) * 2.0 ** (attempt - 1))

    def runtime(self, wildcards: Any, input: Iterable[str], attempt: int) -> int:
        """In minutes."""
        minutes = _BASE_MINUTES + self.seconds * sum(_sizes_mb(input).values()) / 60
        return math.ceil(minutes * 2.0 ** (attempt - 1))


GROUP_STAGE = Appetite(memory_mb=15, seconds=20)


def scaled(
    size_mb: Callable[[Any], float], per_mb: float, base: float
) -> Callable[[Any, int], int]:
    """For a job with no input, whose size its settings give."""
    return lambda wildcards, attempt: math.ceil(
        (base + per_mb * size_mb(wildcards)) * 2 ** (attempt - 1)
    )


def _sizes_mb(paths: Iterable[str]) -> dict[Path, float]:
    """Snakemake asks again when the job is ready, so inputs that do not exist yet count as 0."""
    files = [
        file for path in map(Path, paths) for file in (path.rglob("*") if path.is_dir() else [path])
    ]
    return {file: file.stat().st_size / 1e6 for file in files if file.is_file()}
