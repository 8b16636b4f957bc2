"""Recordings in the formats that MNE reads."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials
from rhythmlab.io.tables.events import events_frame

_UNITS = {FIFF.FIFF_UNIT_V: "V", FIFF.FIFF_UNIT_T: "T", FIFF.FIFF_UNIT_T_M: "T/m"}
_EPOCHS_ENDINGS = ("-epo.fif", "_epo.fif", "-epo.fif.gz", "_epo.fif.gz")
# MNE reads on after these, with whatever part of the file is there.
_SIGNS_OF_TRUNCATION = ("does not match the file size", "Invalid tag with only")
_HARMLESS = ("does not conform to MNE naming conventions", "Could not parse meas date")


def open_mne(path: Path, read: Read) -> Continuous | Trials:
    with reading(path):
        if path.name.lower().endswith(_EPOCHS_ENDINGS):
            return _from_epochs(mne.read_epochs(path), path)
        if path.suffix.lower() == ".cnt":
            return from_raw(_read_neuroscan(path, read.cnt_bits), path)
        return from_raw(mne.io.read_raw(path), path)


def _read_neuroscan(path: Path, bits: int | None) -> Any:
    with path.open("rb") as file:
        if file.read(4) in (b"RIFF", b"RF64"):  # ANT Neuro uses the same ending
            return mne.io.read_raw_ant(path)
    try:
        return mne.io.read_raw_cnt(path, data_format=f"int{bits}" if bits else "auto")
    except RuntimeError as error:
        if "data_format" not in str(error):
            raise
        raise InputError(
            f"{path}: its header does not fit its length. If the file is whole, give its sample "
            "size as read.cnt_bits (16 or 32)."
        ) from error


def from_raw(raw: Any, path: Path) -> Continuous:
    def read(picks: Sequence[int], start: int, stop: int) -> Array:
        with reading(path):
            return np.asarray(raw.get_data(list(picks), start, stop), dtype=float)

    notes = raw.annotations
    # MNE counts onsets from the start of acquisition, which a cropped file no longer holds.
    events = events_frame(notes.onset - raw.first_time, notes.duration, notes.description)
    return Continuous(**_header(raw, path), n_samples=int(raw.n_times), read=read, events=events)


def _from_epochs(epochs: Any, path: Path) -> Trials:
    names = {code: name for name, code in epochs.event_id.items()}
    labels = tuple(names[code] for code in epochs.events[:, 2])
    data = epochs.get_data()
    return Trials(**_header(epochs, path), data=data, tmin=float(epochs.tmin), labels=labels)


def _header(instance: Any, path: Path) -> dict[str, Any]:
    info = instance.info
    return {
        "path": path,
        "sfreq": float(info["sfreq"]),
        "channels": tuple(info["ch_names"]),
        "units": tuple(_UNITS.get(channel["unit"], "a.u.") for channel in info["chs"]),
        "kinds": tuple(instance.get_channel_types()),
        "bad_channels": frozenset(info["bads"]),
    }


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turn MNE's errors and warnings into ours, which name the file."""
    try:
        with warnings.catch_warnings(record=True) as caught, mne.use_log_level("warning"):
            warnings.simplefilter("always", RuntimeWarning)
            yield
    except (MemoryError, InputError):
        raise
    except Exception as error:  # a damaged file fails in many ways
        cause = (str(error).splitlines() or [type(error).__name__])[0].rstrip(".")
        raise InputError(
            f"{path}: cannot be read ({cause}). Check that it is whole and has the right ending."
        ) from error
    for message in (" ".join(str(warning.message).split()) for warning in caught):
        if any(sign in message for sign in _SIGNS_OF_TRUNCATION):
            raise InputError(
                f"{path}: its length is not what its header says, so it may be cut short. "
                "Copy or export it again."
            )
        if not any(sign in message for sign in _HARMLESS):
            warn(f"{path}: {message}")
