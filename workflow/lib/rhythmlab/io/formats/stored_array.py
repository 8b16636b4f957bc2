"""A large array that stays on disk, and is read a piece at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from rhythmlab.arrays import Array


@dataclass(frozen=True)
class StoredArray:
    """Axes of length 1 are dropped, as MAT readers drop them."""

    stored_shape: tuple[int, ...]
    dtype: np.dtype[Any]
    load: Callable[[tuple[slice, ...]], Array]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(length for length in self.stored_shape if length != 1)

    def __getitem__(self, index: tuple[slice, ...]) -> Array:
        slices = iter(index)
        piece = self.load(tuple(slice(None) if n == 1 else next(slices) for n in self.stored_shape))
        return piece.squeeze(tuple(axis for axis, n in enumerate(self.stored_shape) if n == 1))


def in_memory(array: Array) -> StoredArray:
    return StoredArray(array.shape, array.dtype, lambda index: array[index])


def in_npy(path: Path) -> StoredArray:
    def mapped() -> Any:  # afresh for each piece, or the pages read would pile up
        return np.load(path, mmap_mode="r", allow_pickle=False)

    return StoredArray(mapped().shape, mapped().dtype, lambda index: np.array(mapped()[index]))


def in_hdf5(dataset: Any, *, transposed: bool) -> StoredArray:
    """MATLAB stores its axes in reverse."""
    import h5py

    # A linked dataset lies in another file than the one that was opened.
    path = Path(dataset.file.filename).resolve()
    name = dataset.name
    order = -1 if transposed else 1

    @cache
    def opened() -> Any:  # the caller's handle is closed by the time a piece is read
        return h5py.File(path, "r")[name]

    def load(index: tuple[slice, ...]) -> Array:
        piece = np.asarray(opened()[index[::order]])
        return piece.T if transposed else piece

    return StoredArray(dataset.shape[::order], dataset.dtype, load)


def loaded(value: Any) -> Any:
    """A variable in memory, whether or not it was a `StoredArray`."""
    return value[(slice(None),) * len(value.shape)] if isinstance(value, StoredArray) else value
