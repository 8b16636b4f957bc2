"""Named variables from MAT (any version), NPZ and NPY files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.errors import InputError, suggestion


def load_variables(path: Path) -> dict[str, Any]:
    """Every variable in the file, with the fields of structs as `struct.field`."""
    try:
        if path.suffix.lower() == ".mat":
            from pymatreader import read_mat

            return _flatten(read_mat(path))
        with path.open("rb") as file:
            loaded = np.load(file, allow_pickle=False)
            return {"array": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
    except MemoryError:
        raise
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(
            f"{path}: cannot be read ({str(error).rstrip('.')}). It may be cut short, or hold "
            "objects in place of arrays. Copy or export it again."
        ) from error


def variable(variables: Mapping[str, Any], name: str, path: Path, setting: str) -> Any:
    dotted = name.replace("/", ".")
    if dotted not in variables:
        raise InputError(
            f"{path}: has no variable '{name}', which {setting} names. "
            + suggestion(dotted, variables)
        )
    return variables[dotted]


def _flatten(struct: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for name, value in struct.items():
        if isinstance(value, Mapping):
            flat.update(_flatten(value, f"{prefix}{name}."))
        elif not name.startswith("__"):
            flat[prefix + name] = value
    return flat
