"""Read a config however it was saved, and say where it is broken."""

from pathlib import Path
from typing import Any

import yaml

from rhythmlab.errors import InputError
from rhythmlab.io.limits import LARGEST_CONFIG_MB, check_size
from rhythmlab.io.tables.text_table import decode
from rhythmlab.pipeline.config_structure import check_structure


def config_text(path: Path) -> str:
    try:
        check_size(path, LARGEST_CONFIG_MB, "Check that it is the config.")
        return decode(path, path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error


def load_config_file(path: Path) -> dict[str, Any]:
    text = config_text(path)
    try:
        check_structure(text, path)
        config = yaml.safe_load(text)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        where = f"{path}, line {mark.line + 1}" if mark else str(path)
        problem = getattr(error, "problem", "it has control characters")
        raise InputError(
            f"{where}: is not valid YAML ({problem}). "
            "Indent with spaces, and put a plain space after each colon."
        ) from error
    if not isinstance(config, dict):
        raise InputError(f"{path}: has no settings. It should start with `datasets:`.")

    return config
