"""Neurodata Without Borders: an electrical series with its trials, electrodes and units."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pynwb

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.formats.clock import steady_rate_hz
from rhythmlab.io.formats.stored_array import in_hdf5
from rhythmlab.io.read_settings import MM_PER_UNIT, Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import as_text, events_frame

_NAME_COLUMNS = ("label", "channel_name", "name")


def open_nwb(path: Path, read: Read) -> Continuous:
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
    sfreq, start_s = _clock(path, series)
    electrodes = series.electrodes.table.to_dataframe()
    name_column = next(
        (c for c in _NAME_COLUMNS if c in electrodes and electrodes[c].is_unique), None
    )
    electrodes.index = [
        as_text(v) for v in (electrodes[name_column] if name_column else electrodes.index)
    ]
    channels = tuple(electrodes.index[series.electrodes.data[:]])
    stored = in_hdf5(path, series.data, transposed=False)
    if stored.shape[1:] != (len(channels),) * (len(channels) > 1):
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

    return Continuous(
        path=path,
        sfreq=sfreq,
        channels=channels,
        units=("V",) * len(channels),
        kinds=("misc",) * len(channels),
        n_samples=stored.shape[0],
        read=load,
        events=_events(path, nwb, read, start_s),
        electrodes=_positions(electrodes, read),
        spikes=_spikes(path, nwb.units, list(electrodes.index), start_s),
    )


def _series(path: Path, nwb: Any, read: Read) -> Any:
    found = [item for item in nwb.objects.values() if type(item) is pynwb.ecephys.ElectricalSeries]
    if read.signal:
        chosen = [s for s in found if read.signal[0] in (s.name, f"{s.parent.name}/{s.name}")]
    else:
        chosen = [s for s in found if isinstance(s.parent, pynwb.ecephys.LFP)] or found
    if len(chosen) != 1:
        names = listing(sorted(f"{s.parent.name}/{s.name}" for s in found))
        raise InputError(f"{path}: name one of its electrical series ({names}) in read.signal.")
    return chosen[0]


def _clock(path: Path, series: Any) -> tuple[float, float]:
    if series.rate:
        return float(series.rate), float(series.starting_time or 0)
    times_s = series.timestamps[:]
    if (sfreq := steady_rate_hz(times_s)) is None:
        raise InputError(
            f"{path}: the timestamps of {series.name} have gaps or drift. Export it at one steady "
            "rate, with NaN in the gaps."
        )
    return sfreq, float(times_s[0])


def _events(path: Path, nwb: Any, read: Read, start_s: float) -> pd.DataFrame:
    parts = []
    if nwb.trials is not None:
        trials = nwb.trials.to_dataframe(index=True).reset_index(drop=True)
        for ours, theirs in read.columns.items():
            if theirs not in trials:
                raise InputError(
                    f"{path}: its trials have no column '{theirs}', which read.columns names. "
                    + suggestion(theirs, trials.columns)
                )
            trials[ours] = trials[theirs]
        if "onset" not in trials:
            warn(f"{path}: each trial's start_time is its onset. Change that in read.columns.")
        onset = trials.get("onset", trials["start_time"]).astype(float)
        if onset.isna().any():
            warn(f"{path}: {onset.isna().sum()} trials have no onset, and were left out.")
        trials = trials.assign(onset=onset - start_s, duration=trials["stop_time"] - onset)
        trials["trial_type"] = trials["trial_type"].map(as_text) if "trial_type" in trials else ""
        parts.append(trials.dropna(subset="onset"))
    if nwb.invalid_times is not None:
        begin, end = (np.array(nwb.invalid_times[c][:]) for c in ("start_time", "stop_time"))
        parts.append(
            events_frame((begin - start_s).tolist(), (end - begin).tolist(), ["BAD"] * len(end))
        )
    events = pd.concat(parts) if parts else events_frame()
    return events.sort_values("onset", kind="stable", ignore_index=True)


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


def _spikes(path: Path, units: Any, names: list[str], start_s: float) -> pd.DataFrame | None:
    if units is None or "spike_times" not in units.colnames:
        return None
    if "electrodes" not in units.colnames:
        warn(f"{path}: its units do not say which electrode they are on, so they were not read.")
        return None
    frames = []
    for row in range(len(units)):
        on = units["electrodes"].get(row, index=True)
        times_s = np.asarray(units["spike_times"][row], dtype=float) - start_s
        frames.append(pd.DataFrame({"electrode": names[on[0]], "time": times_s}))
    if any(len(units["electrodes"].get(row, index=True)) > 1 for row in range(len(units))):
        warn(f"{path}: some units list several electrodes. Each counts as on its first.")
    return pd.concat(frames, ignore_index=True) if frames else None
