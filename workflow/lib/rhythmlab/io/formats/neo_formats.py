"""The formats of extracellular and clinical systems, through Neo's lazy readers."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.formats.catalogue import readable_format
from rhythmlab.io.formats.library_errors import reading
from rhythmlab.io.formats.neo_reader import System
from rhythmlab.io.formats.neo_systems import SYSTEMS
from rhythmlab.io.formats.streams import Channel, Stream, from_streams, named_streams
from rhythmlab.io.read_settings import Read
from rhythmlab.io.recording import Continuous
from rhythmlab.io.tables.events import events_frame, in_order

_NOT_SIGNALS = re.compile("SYNC|digital|supply", re.IGNORECASE)
_FIELD_POTENTIALS = re.compile(r"\blfp?\b|lfp|^fp|^RH.2000 amplifier", re.IGNORECASE)


def open_file(path: Path, read: Read) -> Continuous:
    with reading(path):
        system = SYSTEMS[readable_format(path).name](path)
        if system.reader.block_count() > 1:
            raise InputError(f"{path}: holds several experiments. Give the folder of one of them.")
        chosen = _choose(path, system, read)
        # The fastest stream gives the finest clock.
        leading = max(chosen, key=system.reader.get_signal_sampling_rate)
        clock = system.clock(leading)
        streams = [_stream(path, system, index, leading) for index in chosen]
        channels = [
            Channel(str(entry["name"]), system.unit(entry), system.kind_of(entry), number, row)
            for number, index in enumerate(chosen)
            for row, entry in enumerate(system.channels(index))
        ]
        events = in_order(events_frame(), *system.events(leading))
    return from_streams(path, streams, channels, clock, events, read)


def _choose(path: Path, system: System, read: Read) -> list[int]:
    names = [str(name) for name in system.reader.header["signal_streams"]["name"]]
    if read.signal:
        return named_streams(path, read.signal, names)
    signals = [index for index, name in enumerate(names) if not _NOT_SIGNALS.search(name)]
    if not signals:
        raise InputError(f"{path}: has no continuous signal. Give the file with the LFP.")
    if system.has_one_layout:
        return signals
    chosen = (
        [index for index in signals if system.is_named_by_path(names[index])]
        or [index for index in signals if _FIELD_POTENTIALS.search(names[index])]
        or [index for index in signals if not names[index].endswith("_ADC")]
    )
    offered = listing(f"'{names[index]}'" for index in signals)
    if len(chosen) != 1:
        raise InputError(f"{path}: has several streams ({offered}). Name yours in read.signal.")
    if len(signals) > 1 and not system.is_named_by_path(names[chosen[0]]):
        warn(f"{path}: of its streams ({offered}), '{names[chosen[0]]}' was read. See read.signal.")
    return chosen


def _stream(path: Path, system: System, index: int, leading: int) -> Stream:
    described = system.channels(index)
    starts_s, lengths = system.stretches(index)
    leading_s, leading_lengths = system.stretches(leading)
    sfreq = system.reader.get_signal_sampling_rate(index)
    # Where a stream is missing its nearest sample stands in, which the screening finds as flat.
    if len(lengths) != len(leading_lengths) or not all(lengths):
        raise InputError(
            f"{path}: its streams were not recorded at the same times. Name one in read.signal."
        )

    def load(stretch: int, rows: Sequence[int], start: int, stop: int) -> Array:
        wanted, order = np.unique(rows, return_inverse=True)
        with reading(path):
            steps = system.chunk(index, stretch, wanted.tolist(), start, stop)
        return np.asarray(steps * described["gain"][wanted] + described["offset"][wanted]).T[order]

    return Stream(float(sfreq), lengths.tolist(), load, (starts_s - leading_s).tolist())
