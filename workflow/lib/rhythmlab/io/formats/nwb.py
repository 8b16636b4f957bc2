"""Neurodata Without Borders: an electrical series with its trials, electrodes and units."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pynwb

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.clock import Clock, clock_from_times
from rhythmlab.io.formats.stored_array import in_hdf5
from rhythmlab.io.read_settings import MM_PER_UNIT, Read
from rhythmlab.io.recording import Continuous, named_column
from rhythmlab.io.spikes.curation import kept_units, onto_samples
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_NAME_COLUMNS = ("label", "channel_name", "name")
_LABEL_COLUMNS = (
    "quality",
    "unit_quality",
    "cluster_quality",
    "group",
    "label",
    "kslabel",
    "ks_label",
)
"""A person's curation comes before a sorter's."""


def open_file(path: Path, read: Read) -> Continuous:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="hdmf|pynwb")  # about versions of the schema
            with pynwb.NWBHDF5IO(path, "r") as file:
                return _recording(path, file.read(), read)
    except (MemoryError, InputError):
        raise
    except Exception as error:  # a damaged file fails in many ways
        cause = (str(error).splitlines() or [type(error).__name__])[0][:120]
        raise InputError(
            f"{path}: cannot be read as NWB ({cause}). Check that it is whole."
        ) from error


def _recording(path: Path, nwb: Any, read: Read) -> Continuous:
    series = _series(path, nwb, read)
    if series.data is None:
        raise InputError(
            f"{path}: the samples of {series.name} are in a linked file that is missing. Put that "
            "where it was, beside this one."
        )
    sfreq, clock = _clock(path, series)
    electrodes = series.electrodes.table.to_dataframe()
    electrodes.index = _electrode_names(electrodes)
    channels = tuple(electrodes.index[series.electrodes.data[:]])
    stored = in_hdf5(series.data, transposed=False)
    channel_axis = (len(channels),) if len(channels) > 1 else ()  # an axis of 1 is dropped
    if stored.shape[1:] != channel_axis:
        raise InputError(
            f"{path}: {series.name} is not time × {len(channels)} channels. Export it again."
        )
    gain = np.full(len(channels), float(series.conversion))
    if series.channel_conversion is not None:
        gain *= series.channel_conversion[:]
    offset = float(series.offset)

    def load(picks: Sequence[int], start: int, stop: int) -> Array:
        piece = stored[(slice(start, stop), slice(None))].reshape(stop - start, -1)
        return np.asarray(piece[:, list(picks)].T * gain[list(picks), None] + offset)

    spikes, observed = _spikes(path, nwb.units, list(electrodes.index), clock, read)
    return Continuous(
        path=path,
        sfreq=sfreq,
        channels=channels,
        units=("V",) * len(channels),
        kinds=("misc",) * len(channels),
        n_samples=stored.shape[0],
        read=load,
        events=clock.events(path, _events(path, nwb, read)),
        clock=clock,
        electrodes=_positions(electrodes, read),
        spikes=spikes,
        observed=observed,
    )


def _electrode_names(electrodes: pd.DataFrame) -> list[str]:
    """From the first column that tells them apart, or else their ids."""
    for column in _NAME_COLUMNS:
        if column in electrodes and electrodes[column].is_unique:
            return [as_text(name) for name in electrodes[column]]
    return [as_text(number) for number in electrodes.index]


def _series(path: Path, nwb: Any, read: Read) -> Any:
    """The electrical series that read.signal names, or else the LFP."""
    ecephys = pynwb.ecephys
    by_place = {
        _place(item): item
        for item in nwb.objects.values()
        if type(item) is ecephys.ElectricalSeries
    }
    if read.signal:
        name = read.signal[0].strip("/").removeprefix("processing/").removeprefix("acquisition/")
        ending = "/" + name.removeprefix("root/")
        exact = [series for place, series in by_place.items() if f"/{place}" == ending]
        nested = [series for place, series in by_place.items() if f"/{place}".endswith(ending)]
        chosen = exact or nested
    else:
        plain = [
            series
            for series in by_place.values()
            if not isinstance(series.parent, ecephys.FilteredEphys)
        ]
        chosen = [series for series in plain if isinstance(series.parent, ecephys.LFP)] or plain
        if by_place and not plain:
            raise InputError(
                f"{path}: has only filtered series ({listing(by_place)}), which may be one band or "
                "its envelope. If one is the LFP, name it in read.signal."
            )
    if not by_place:
        raise InputError(f"{path}: has no electrical series. Export it with its LFP.")
    if len(chosen) != 1:
        places = listing(sorted(by_place))
        raise InputError(f"{path}: name one of its electrical series ({places}) in read.signal.")
    return chosen[0]


def _place(item: Any) -> str:
    """Its name, after those of the containers that it lies in."""
    is_top = item.parent is None or item.parent.parent is None
    return str(item.name) if is_top else f"{_place(item.parent)}/{item.name}"


def _clock(path: Path, series: Any) -> tuple[float, Clock]:
    if not series.rate:
        return clock_from_times(path, series.timestamps[:])
    start_s = np.array([series.starting_time or 0], float)
    length_s = np.array([len(series.data) / series.rate], float)
    return float(series.rate), Clock.of(path, start_s, length_s)


def _events(path: Path, nwb: Any, read: Read) -> pd.DataFrame:
    parts = []
    if nwb.trials is not None:
        trials = nwb.trials.to_dataframe(index=True).reset_index(drop=True)
        for ours, theirs in read.columns.items():
            trials[ours] = named_column(path, trials, theirs)
        if "onset" not in trials:
            warn(f"{path}: each trial's start_time is its onset. Change that in read.columns.")
        onset = trials.get("onset", trials["start_time"]).astype(float)
        if onset.isna().any():
            warn(f"{path}: {onset.isna().sum()} trials have no onset, and were left out.")
        lasting_s = (
            trials["duration"] if "duration" in read.columns else trials["stop_time"] - onset
        )
        trials = trials.assign(onset=onset, duration=lasting_s.astype(float).fillna(0))
        trials["trial_type"] = trials["trial_type"].map(as_text) if "trial_type" in trials else ""
        parts.append(trials.dropna(subset="onset"))
    if nwb.invalid_times is not None:
        starts_s = np.array(nwb.invalid_times["start_time"][:])
        durations_s = np.array(nwb.invalid_times["stop_time"][:]) - starts_s
        parts.append(events_frame(starts_s.tolist(), durations_s.tolist(), ["BAD"] * len(starts_s)))
    return in_order(events_frame(), *parts)


def _positions(electrodes: pd.DataFrame, read: Read) -> pd.DataFrame | None:
    # Relative positions start afresh on each probe.
    prefixes = ["", "rel_"] if electrodes["group_name"].nunique() == 1 else [""]
    for prefix in prefixes:
        positions = electrodes.reindex(columns=[prefix + axis for axis in "xyz"]).astype(float)
        positions.columns = list("xyz")
        if positions[["x", "y"]].notna().all(axis=1).any():
            scale = MM_PER_UNIT[read.position_unit or "um"]
            return positions.fillna({"z": 0.0}) * scale
    return None


def _spikes(
    path: Path, units: Any, names: list[str], clock: Clock, read: Read
) -> tuple[pd.DataFrame | None, dict[str, dict[str, Array]]]:
    """The spikes, and by electrode the spans in which each unit was observed."""
    if units is None or "spike_times" not in units.colnames:
        return None, {}
    if "electrodes" not in units.colnames:
        warn(f"{path}: its units do not say which electrode they are on, so they were not read.")
        return None, {}
    spelling = {name.casefold(): name for name in units.colnames}
    column = next((spelling[name] for name in _LABEL_COLUMNS if name in spelling), None)
    labels = [as_text(label) for label in units[column][:]] if column else [""] * len(units)
    frames = []
    observed = defaultdict[str, dict[str, Array]](dict)
    is_spread = False
    for row in np.flatnonzero(kept_units(path, labels, read)).tolist():
        electrode_rows = units["electrodes"].get(row, index=True)
        times_s = np.asarray(units["spike_times"][row], dtype=float)
        electrode = names[electrode_rows[0]]
        unit = str(units.id[row])
        frames.append(pd.DataFrame({"electrode": electrode, "unit": unit, "time": times_s}))
        is_spread |= len(electrode_rows) > 1
        spans_s = units["obs_intervals"][row] if "obs_intervals" in units.colnames else []
        if len(spans_s):
            placed_s, _ = clock.place(np.asarray(spans_s, dtype=float))
            observed[electrode][unit] = placed_s
    if is_spread:
        warn(f"{path}: some units list several electrodes. Each counts as on its first.")
    spikes = onto_samples(path, pd.concat(frames), clock) if frames else None
    return spikes, dict(observed)
