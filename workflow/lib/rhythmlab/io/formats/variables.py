"""Named variables from MAT (any version), NPZ and NPY files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.errors import InputError, suggestion
from rhythmlab.io.formats.catalogue import TEXT
from rhythmlab.io.formats.stored_array import in_hdf5, in_npy
from rhythmlab.io.formats.text_signals import load_columns
from rhythmlab.io.limits import LARGEST_LOADED_MB, check_size

_LARGE = 100_000
_TOO_LARGE = "Save it as NPY, MAT 7.3, EDF or NWB, which are read in pieces."


def load_variables(path: Path) -> dict[str, Any]:
    """Every variable in the file, with the fields of structs as `struct.field`.

    Where the format allows it, a large one is a `StoredArray`.
    """
    try:
        if path.suffix.lower() == ".mat":
            return _load_mat(path)
        if path.suffix.lower() == ".npy":
            return {"array": in_npy(path)}
        check_size(path, LARGEST_LOADED_MB, _TOO_LARGE)
        if path.suffix.lower() in TEXT.endings:
            return load_columns(path)
        with np.load(path, allow_pickle=False) as archive:
            return dict(archive)
    except (MemoryError, InputError):
        raise
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(
            f"{path}: cannot be read ({str(error).rstrip('.')}). It may be cut short, or hold "
            "objects in place of arrays. Copy or export it again."
        ) from error


def variable(variables: Mapping[str, Any], name: str, path: Path, setting: str) -> Any:
    dotted = name if name in variables else name.replace("/", ".")
    if dotted not in variables:
        raise InputError(
            f"{path}: has no variable '{name}', which {setting} names. "
            + suggestion(dotted, variables)
        )
    return variables[dotted]


def _load_mat(path: Path) -> dict[str, Any]:
    from pymatreader import read_mat

    with path.open("rb") as file:
        if not file.read(10).startswith(b"MATLAB 7.3"):
            check_size(path, LARGEST_LOADED_MB, _TOO_LARGE)
            return _flatten(read_mat(path))
    import h5py

    datasets: dict[str, Any] = {}
    with h5py.File(path, "r") as file:
        pending = [file]
        while pending:
            for name, item in pending.pop().items():
                if isinstance(item, h5py.Dataset):
                    datasets[item.name[1:].replace("/", ".")] = item
                elif not name.startswith("#"):
                    pending.append(item)
        small = {
            name
            for name, dataset in datasets.items()
            if dataset.size < _LARGE or dataset.dtype.kind not in "fiu"
        }
        # The reader skips fields by their last name, so one shared with a small field is read.
        skipped = {name.rpartition(".")[2] for name in datasets}
        skipped -= {name.rpartition(".")[2] for name in small}
        large = {
            name: in_hdf5(dataset, transposed=True)
            for name, dataset in datasets.items()
            if name not in small
        }
    return _flatten(read_mat(path, ignore_fields=skipped)) | large


def _flatten(struct: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat = {}
    for name, value in struct.items():
        if isinstance(value, Mapping):
            flat.update(_flatten(value, f"{prefix}{name}."))
        elif not name.startswith("__"):
            flat[prefix + name] = value
    return flat
