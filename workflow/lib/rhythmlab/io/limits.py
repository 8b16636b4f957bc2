"""Sizes well above what labs bring, past which a mistake is likelier than a recording."""

from pathlib import Path

from rhythmlab.errors import InputError

MOST_RECORDINGS = 20_000
MOST_VARIANTS = 200
MOST_CHANNELS = 4096
LARGEST_TABLE_MB = 500
MOST_TABLE_ROWS = 20_000_000
LARGEST_CONFIG_MB = 1
MOST_CONFIG_VALUES = 200_000
"""With YAML's aliases written out."""
LARGEST_LOADED_MB = 8000
"""For files that can only be loaded whole."""


def check_size(path: Path, most_mb: int, mend: str) -> None:
    size_mb = path.stat().st_size / 1e6
    if size_mb > most_mb:
        raise InputError(
            f"{path}: is {size_mb:.0f} MB, and the limit for its kind is {most_mb}. {mend}"
        )
