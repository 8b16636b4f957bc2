"""What a job asks of a cluster, from the size of its input. Each retry doubles the request."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

_BASE_MB = 600
_BASE_MINUTES = 5
# These are loaded whole, and unpack to about this many times their size.
_LOADED_WHOLE = {".mat": 4, ".npz": 4, ".set": 4, ".csv": 6, ".tsv": 6, ".txt": 6}


def memory_mb(per_input_mb: float, at_most: float = math.inf) -> Callable[..., int]:
    """`at_most` is for a stage that reads in pieces, however large the file."""

    def request(wildcards: Any, input: Iterable[str], attempt: int) -> int:
        sizes_mb = _sizes_mb(input)
        working_mb = min(per_input_mb * sum(sizes_mb.values()), at_most)
        if math.isfinite(at_most):
            working_mb += sum(
                _LOADED_WHOLE.get(p.suffix.lower(), 0) * mb for p, mb in sizes_mb.items()
            )
        return round((_BASE_MB + working_mb) * 2.0 ** (attempt - 1))

    return request


def minutes(seconds_per_input_mb: float) -> Callable[..., int]:
    def request(wildcards: Any, input: Iterable[str], attempt: int) -> int:
        working_s = seconds_per_input_mb * sum(_sizes_mb(input).values())
        return math.ceil((_BASE_MINUTES + working_s / 60) * 2.0 ** (attempt - 1))

    return request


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
