"""A recording's events and spikes, from its file or its side tables, on the clock of its
samples."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.catalogue import ARRAYS, format_of
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.formats.coded_events import with_coded_events
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.spikes.curation import onto_samples, ticks_per_second
from rhythmlab.io.spikes.phy import read_phy
from rhythmlab.io.spikes.stored_times import spikes_of_vectors
from rhythmlab.io.tables.events import (
    as_flag,
    as_text,
    events_frame,
    in_order,
    is_bad_span,
    is_join,
    read_events,
)
from rhythmlab.io.tables.sheet import Row
from rhythmlab.io.tables.side_tables import read_spikes

_MANY_SPIKES = 50
_TOO_EARLY = 10


@dataclass(frozen=True)
class ExtraColumns:
    """The further columns that a study reads from the events and electrodes, if they are there."""

    numbers: Sequence[str] = ()
    flags: Sequence[str] = ()
    texts: Sequence[str] = ()
    electrode_texts: Sequence[str] = ()


def with_events(recording: Continuous, row: Row, read: Read, extra: ExtraColumns) -> Continuous:
    listed = _listed_events(recording, row, read, extra) if row.get("events") else events_frame()
    if len(listed) and not (read.codes and is_bad_span(listed).all()):
        if read.codes:
            warn(
                f"{row['events']}: gives the events of {recording.path}, so read.codes is not used."
            )
        marks = recording.events[is_bad_span(recording.events)]
        events = in_order(listed, marks[["onset", "duration", "trial_type"]])
    else:
        recording = with_coded_events(recording, read)
        events = in_order(with_types(recording.events, extra, recording.path), listed)
    # EEGLAB gives a join the length of what was cut out, and BrainVision a marker one sample.
    is_point = (events["duration"] * recording.sfreq < 1.5) & ~is_bad_span(events)
    durations_s = events["duration"].mask(is_point | is_join(events), 0)
    return replace(recording, events=events.assign(duration=durations_s))


def _listed_events(
    recording: Continuous, row: Row, read: Read, extra: ExtraColumns
) -> pd.DataFrame:
    path = Path(row["events"])
    renamed = {} if recording.path.suffix.lower() == ".nwb" else read.columns
    listed = read_events(path, extra.numbers, extra.flags, extra.texts, renamed)
    if listed.empty:
        warn(f"{path}: lists no events, so those of {recording.path} serve.")
        return listed
    clock = _clock_of_table(path, recording, read)
    end_s = recording.duration_s + (clock.paused_s if clock else 0)
    _check_time_unit(listed["onset"], "onsets", recording.path, end_s, path)
    if listed["duration"].median() > end_s + 1:
        raise InputError(
            f"{path}: its durations are longer than {recording.path} ({end_s:g} s). If they are "
            "in milliseconds or samples, convert them to seconds."
        )
    if clock:
        listed = clock.events(path, listed.assign(onset=listed["onset"] + clock.starts_s[0]))
        return listed[~is_join(listed)]
    return listed


def with_spikes(recording: Continuous, row: Row, read: Read) -> Continuous:
    if not row.get("spikes") and not (read.spikes and format_of(recording.path) is ARRAYS):
        return recording
    path = Path(row.get("spikes") or recording.path)
    if path.is_dir():
        spikes, positions = read_phy(path, recording, read)
        known = positions if recording.electrodes is None else recording.electrodes
        return replace(recording, spikes=spikes, electrodes=known, observed={})
    if format_of(path) is ARRAYS:
        spikes = spikes_of_vectors(path, recording, read)
    else:
        spikes = read_spikes(path)
        spikes["time"] /= ticks_per_second(read, recording.sfreq)
    is_counted = read.spike_unit == "samples"
    if is_counted and recording.rates_hz and not recording.is_rate_stated:
        raise InputError(
            f"{recording.path}: has several rates, so `samples` is unclear. Give the rate in Hz as "
            "read.spike_unit."
        )
    clock = None if is_counted and not read.clock else _clock_of_table(path, recording, read)
    end_s = recording.duration_s + (clock.paused_s if clock else 0)
    _check_time_unit(spikes["time"], "spikes", recording.path, end_s, path)
    if len(spikes) > _MANY_SPIKES and spikes["time"].max() < end_s / _TOO_EARLY:
        warn(
            f"{path}: all its spikes lie in the first {spikes['time'].max():.3g} of {end_s:g} s. "
            "Check read.spike_unit."
        )
    if clock:
        spikes = onto_samples(path, spikes.assign(time=spikes["time"] + clock.starts_s[0]), clock)
    return replace(recording, spikes=spikes, observed={})


def _clock_of_table(table: Path, recording: Continuous, read: Read) -> Clock | None:
    """The recording's, if it has pauses and the table's times run on through them."""
    clock = recording.clock
    if clock is None or len(clock.starts_s) == 1:
        return None
    counts_pauses = read.clock == "elapsed" if read.clock else clock.tables_count_pauses
    if not read.clock:
        warn(
            f"{table}: {recording.path} was paused for {clock.paused_s:.3g} s, and these times are "
            f"taken to {'run on through' if counts_pauses else 'leave out'} the pauses. Say so, or "
            "otherwise, in read.clock."
        )
    return clock if counts_pauses else None


def _check_time_unit(times: pd.Series, kind: str, path: Path, end_s: float, source: Path) -> None:
    late = times > end_s
    if late.mean() >= 0.5:
        mend = "set read.spike_unit" if kind == "spikes" else "convert them to seconds"
        raise InputError(
            f"{source}: {late.sum()} of {len(late)} {kind} lie past the end of {path} ({end_s:g} "
            f"s). They count from its first sample. If they are in milliseconds or samples, {mend}."
        )


def with_types(table: pd.DataFrame, extra: ExtraColumns, path: Path) -> pd.DataFrame:
    """Give columns that came from inside a file the types that a side table's would have."""
    typed = table.copy()
    for names, convert in (
        (extra.numbers, float),
        (extra.flags, as_flag),
        (extra.texts, as_text),
    ):
        for name in filter(table.__contains__, names):
            try:
                typed[name] = table[name].map(convert)
            except (TypeError, ValueError) as error:
                raise InputError(f"{path}: its {name} is not usable: {error}.") from error
    return typed
