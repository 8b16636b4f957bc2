"""Neuroscan's CNT, whose header may not say whether a sample has 16 or 32 bits."""

from pathlib import Path
from typing import Any

import mne
import numpy as np

from rhythmlab.errors import InputError, warn

_SETUP_BYTES = 900
_CHANNEL_BYTES = 75
_N_CHANNELS_AT = 370
_WORDS_TRIED = 200_000


def read_neuroscan(path: Path, stated_bits: int | None) -> Any:
    try:
        raw = mne.io.read_raw_cnt(path, data_format="auto")
        bits: int | None = 8 * raw._raw_extras[0]["n_bytes"]
    except RuntimeError as error:
        if "data_format" not in str(error):
            raise
        raw = None
        bits = _bits_by_samples(path)
    if stated_bits and bits and stated_bits != bits:
        raise InputError(
            f"{path}: its samples have {bits} bits, but read.cnt_bits is {stated_bits}. Correct "
            "the setting."
        )
    if raw is not None:
        return raw
    if not stated_bits:
        if not bits:
            raise InputError(
                f"{path}: its header does not fit its length. If the file is whole, give its "
                "sample size as read.cnt_bits (16 or 32)."
            )
        warn(f"{path}: its header does not fit its length. Its samples seem to have {bits} bits.")
    return mne.io.read_raw_cnt(path, data_format=f"int{stated_bits or bits}")


def _bits_by_samples(path: Path) -> int | None:
    """The upper half of a 32-bit sample hardly moves, while 16-bit neighbours are alike."""
    n_channels = int(np.fromfile(path, "<u2", 1, offset=_N_CHANNELS_AT)[0])
    words = np.fromfile(
        path, "<i2", _WORDS_TRIED, offset=_SETUP_BYTES + _CHANNEL_BYTES * n_channels
    )
    pairs = words[: len(words) // 2 * 2].reshape(-1, 2).astype(int)
    lower, upper = np.median(np.abs(pairs), axis=0)
    if lower > 20 * (upper + 1):
        return 32
    return 16 if 0 < lower < 3 * upper else None
