"""Recordings in the formats that MNE reads."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pandas as pd
from mne.io.constants import FIFF

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.formats.catalogue import readable_format
from rhythmlab.io.formats.clock import joins_at
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.neuroscan import read_neuroscan
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous, Trials, labelled
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_UNITS = {FIFF.FIFF_UNIT_V: "V", FIFF.FIFF_UNIT_T: "T", FIFF.FIFF_UNIT_T_M: "T/m"}
_EPOCHS_ENDINGS = ("-epo.fif", "_epo.fif", "-epo.fif.gz", "_epo.fif.gz")


def open_file(path: Path, read: Read) -> Continuous | Trials:
    name = readable_format(path).name
    with _by_mne(path):
        if path.name.lower().endswith(_EPOCHS_ENDINGS):
            epochs = _projected(mne.read_epochs(path, proj=False), path, read)
            return labelled(_from_epochs(epochs, path), read)
        if name == "EEGLAB":
            return _open_eeglab(path)
        raw = _read_raw(name, path, read)
        recording = _from_raw(_projected(raw, path, read), path)
        find_joins = {"CTF": _ctf_joins, "ANT": _ant_joins}.get(name)
        joins = [joins_at(find_joins(recording, raw) / recording.sfreq)] if find_joins else []
    return replace(recording, events=in_order(recording.events, *joins))


def _read_raw(name: str, path: Path, read: Read) -> Any:
    match name:
        case "FIF":
            raw = mne.io.read_raw_fif(path, allow_maxshield="yes")
            if raw.info.get("maxshield"):
                warn(
                    f"{path}: was recorded with active shielding, which distorts the MEG until "
                    "it is Maxwell-filtered. It is analysed as it is."
                )
            return raw
        case "Neuroscan":
            return read_neuroscan(path, read.cnt_bits)
        case "ANT":
            return mne.io.read_raw_ant(path)
        case "EGI":
            return mne.io.read_raw_egi(path)
        case "Curry":
            return mne.io.read_raw_curry(path)
        case "Nicolet":
            return mne.io.read_raw_nicolet(path, "eeg")
    return mne.io.read_raw(path)


def _projected(instance: Any, path: Path, read: Read) -> Any:
    pending = [projector["desc"] for projector in instance.info["projs"] if not projector["active"]]
    if pending and read.projectors:
        warn(
            f"{path}: its projectors were applied ({listing(pending, 4)}), ahead of the "
            "screening. Set read.projectors to false to leave them out."
        )
        instance.apply_proj()
    return instance


def _ctf_joins(recording: Continuous, raw: Any) -> Array:
    """CTF stores trials end to end. Only its system clock tells whether they abut."""
    length = round(raw.buffer_size_sec * recording.sfreq)
    edges = np.arange(length, recording.n_samples - 1, length)
    clocks = [index for index, name in enumerate(recording.channels) if name.startswith("SCLK")]
    if not clocks:
        return edges
    steps = [np.diff(recording.read(clocks[:1], edge - 2, edge + 1)[0]) for edge in edges]
    return edges[[abs(across - before) > 0.5 * before for before, across in steps]]


def _ant_joins(recording: Continuous, _raw: Any) -> Array:
    """The .seg file ends a line with the length of each stretch after the first."""
    listed = recording.path.with_suffix(".seg")
    lines = listed.read_text("latin-1").splitlines()[1:] if listed.exists() else []
    lengths = np.array([int(line.split()[-1]) for line in lines if line.strip()], dtype=int)
    return np.asarray(recording.n_samples - lengths[::-1].cumsum()[::-1])


def _open_eeglab(path: Path) -> Continuous | Trials:
    try:
        return _from_raw(mne.io.read_raw_eeglab(path), path)
    except TypeError as error:
        if "read_epochs_eeglab" not in str(error):
            raise
    from pymatreader import read_mat

    trials = _from_epochs(mne.read_epochs_eeglab(path), path)
    stored = read_mat(path, ["EEG", "epoch"], ignore_fields=["data"])
    listed = stored.get("EEG", stored).get("epoch")
    if not isinstance(listed, dict) or not {"eventtype", "eventlatency"} <= set(listed):
        return trials
    # MNE would join the names of all the events in an epoch, responses too.
    labels = []
    for names, lags_ms in zip(listed["eventtype"], listed["eventlatency"], strict=True):
        nearest_zero = np.abs(np.ravel(lags_ms)).argmin()
        labels.append(as_text(np.ravel(np.array(names, dtype=object))[nearest_zero]))
    return replace(trials, labels=tuple(labels))


def _from_raw(raw: Any, path: Path) -> Continuous:
    def read(picks: Sequence[int], start: int, stop: int) -> Array:
        distinct = list(dict.fromkeys(picks))  # some of MNE's readers fail on a repeated pick
        with _by_mne(path):
            data = np.asarray(raw.get_data(distinct, start, stop), dtype=float)
        return data if len(distinct) == len(picks) else data[list(map(distinct.index, picks))]

    notes = raw.annotations
    # MNE counts onsets from the start of acquisition, which a cropped file no longer holds.
    events = events_frame(notes.onset - raw.first_time, notes.duration, notes.description)
    return Continuous(**_header(raw, path), n_samples=int(raw.n_times), read=read, events=events)


def _from_epochs(epochs: Any, path: Path) -> Trials:
    names = {code: name for name, code in epochs.event_id.items()}
    known = pd.DataFrame() if epochs.metadata is None else epochs.metadata
    return Trials(
        **_header(epochs, path),
        data=epochs.get_data(),
        tmin=float(epochs.tmin),
        labels=tuple(names[code] for code in epochs.events[:, 2]),
        described=known.reset_index(drop=True),
    )


def _header(instance: Any, path: Path) -> dict[str, Any]:
    info = instance.info
    return {
        "path": path,
        "sfreq": float(info["sfreq"]),
        "channels": tuple(info["ch_names"]),
        "units": tuple(_UNITS.get(channel["unit"], "a.u.") for channel in info["chs"]),
        "kinds": tuple(instance.get_channel_types()),
        "bad_channels": frozenset(info["bads"]),
        "sensors_m": {
            channel["ch_name"]: channel["loc"][:3]
            for channel in info["chs"]
            if np.nan_to_num(channel["loc"][:3]).any()
        },
    }


@contextmanager
def _by_mne(path: Path) -> Iterator[None]:
    with reading(path), mne.use_log_level("warning"):
        yield
