"""How each system's files are opened by Neo, and where Neo's account of them needs mending."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from neo import rawio

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, warn
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.formats.neo_reader import System
from rhythmlab.io.tables.events import as_text, events_frame, in_order

_GAP_MS = 1.0
"""Neuralynx and Blackrock stamp each packet, with a jitter that stays below this."""


class OpenEphys(System):
    def open(self, path: Path) -> Any:
        return rawio.OpenEphysBinaryRawIO(str((path if path.is_dir() else path.parent).resolve()))

    def clock(self, stream: int) -> Clock:
        """From version 0.6 events are on a clock that all streams share. Neo times the samples by
        their own stream's count.
        """
        clock = super().clock(stream)
        buffer = self.reader.header["signal_streams"]["buffer_id"][stream]
        files = [
            Path(self.reader.get_analogsignal_buffer_description(0, segment, buffer)["file_path"])
            for segment in self.segments
        ]
        if not files[0].with_name("sample_numbers.npy").exists():
            return clock
        stamps = [np.load(file.with_name("timestamps.npy"), mmap_mode="r") for file in files]
        firsts_s, lasts_s = np.array([of_file[[0, -1]] for of_file in stamps]).T
        if not np.allclose(lasts_s - firsts_s, clock.stored_s, rtol=1e-3, atol=0.01):
            warn(f"{self.path}: its timestamps do not fit its samples, so check the events' times.")
            return clock
        step_s = 1 / self.reader.get_signal_sampling_rate(stream)
        return replace(clock, starts_s=firsts_s, stops_s=lasts_s + step_s)

    def line_events(self, segment: int, line: int, name: str) -> pd.DataFrame:
        """Neo divides the times of older files by the rate twice, and drops unpaired edges."""
        files = self.reader._evt_streams[0][segment][line]
        states = files.get("states_npy") or files.get("channel_states_npy")
        if not states:
            return super().line_events(segment, line, name)
        stamps = np.load(files["timestamps_npy"])
        signed = np.load(states).astype(int)  # the line's number, negative where it falls
        times_s = pd.Series(stamps if stamps.dtype.kind == "f" else stamps / files["sample_rate"])
        lasting_s = (times_s.groupby(np.abs(signed)).shift(-1) - times_s).fillna(0)
        labels = [f"{name}/{number}" for number in signed[signed > 0]]
        return events_frame(times_s[signed > 0], lasting_s[signed > 0], labels)


class OpenEphysLegacy(System):
    has_one_layout = True

    def open(self, path: Path) -> Any:
        return rawio.OpenEphysRawIO(str(path))

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        """Neo's labels do not tell a line's rise from its fall."""
        sfreq = self.reader.get_signal_sampling_rate(stream)
        if not self.reader.event_channels_count():
            return
        for stored in self.reader._events_memmap.values():
            rises = stored[(stored["event_type"] == 3) & (stored["event_id"] == 1)]
            labels = [f"TTL/{line + 1}" for line in rises["chan_id"].tolist()]
            yield events_frame(rises["timestamp"] / sfreq, [0] * len(rises), labels)


class SpikeGlx(System):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        infos = self.reader.signals_info_list
        self._named = [info for info in infos if Path(info["bin_file"]).name == path.name]
        self.segments = [info["seg_index"] for info in self._named] or self.segments
        if path.is_dir() and re.search(r"_imec\d+$", path.name):
            inside = [info for info in infos if Path(info["bin_file"]).parent.name == path.name]
            self._named = [info for info in inside if info["stream_kind"] == "lf"] or inside

    def open(self, path: Path) -> Any:
        folder = path if path.is_dir() else path.resolve().parent
        # The NI board's file, which holds the events, lies above the probe's folder.
        if re.search(r"_imec\d+$", folder.name) and any(folder.parent.glob("*.nidq.meta")):
            folder = folder.parent
        return rawio.SpikeGLXRawIO(str(folder))

    def is_named_by_path(self, stream: str) -> bool:
        return any(info["stream_name"] == stream for info in self._named)

    def channels(self, stream: int) -> Array:
        """Neo takes a saved channel's gain from its row in the file, and not from its number."""
        channels = super().channels(stream)
        name = self.reader.header["signal_streams"]["name"][stream]
        info = self.reader.signals_info_dict.get((self.segments[0], name), {})
        if column := {"ap": 3, "lf": 4}.get(info.get("stream_kind", "")):
            rows = [row.split() for row in info["meta"]["imroTbl"]]
            gains = np.array([float(row[column]) if len(row) > column else 0 for row in rows])
            step_uv = 1e6 * float(info["meta"]["imAiRangeMax"]) / 512
            if np.isclose(channels["gain"][0] * gains[0], step_uv):  # only then are they gains
                numbers = [int(label[2:]) for label in channels["name"]]  # as in LF12
                channels["gain"] = step_uv / gains[numbers]
        return channels

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        """Neo reads only eight lines of the first file, and times them from another zero."""
        names = self.reader.header["signal_streams"]["name"].tolist()
        if "nidq" not in names:
            return
        board = names.index("nidq")
        words = [
            row for row, name in enumerate(self.channels(board)["name"]) if name.startswith("XD")
        ]
        if words and board != stream:
            warn(
                f"{self.path}: its events are timed by the NI board's clock, and not aligned by "
                "the sync pulse. Unless both rates were calibrated, they drift by milliseconds a "
                "minute."
            )
        for number, row in enumerate(words):
            yield from self.pulses(board, row, {f"XD{16 * number + bit}": bit for bit in range(16)})


class Intan(System):
    def open(self, path: Path) -> Any:
        return rawio.IntanRawIO(str(path))

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        for index, name in enumerate(self.reader.header["signal_streams"]["name"]):
            if "digital input" in name:
                for row, line in enumerate(self.channels(index)["name"]):
                    yield from self.pulses(index, row, {str(line): 0})


class Neuralynx(System):
    has_one_layout = True

    def open(self, path: Path) -> Any:
        if path.is_dir():
            return rawio.NeuralynxRawIO(str(path), gap_tolerance_ms=_GAP_MS)
        files = [path.name, *(file.name for file in path.parent.glob("*.nev"))]
        return rawio.NeuralynxRawIO(str(path.parent), files, gap_tolerance_ms=_GAP_MS)

    def label(self, line: str, code: str) -> str:
        ttl = re.search(r"TTL Input.*port (\d+).*\(0x([0-9A-Fa-f]+)\)", code)
        return f"TTL{int(ttl[1]) or ''}/{int(ttl[2], 16)}" if ttl else f"Note/{code}"

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        events = in_order(events_frame(), *super().events(stream))
        is_automatic = events["trial_type"].str.fullmatch("Note/(Starting|Stopping) Recording")
        yield _without_returns(events[~is_automatic], "TTL")


class Blackrock(System):
    def open(self, path: Path) -> Any:
        if not path.suffix.islower():
            raise InputError(
                f"{path}: Neo needs the endings of its files in lower case. Rename them."
            )
        number = int(path.suffix[-1])
        return rawio.BlackrockRawIO(str(path), nsx_to_load=number, gap_tolerance_ms=_GAP_MS)

    def kind_of(self, channel: Any) -> str:
        return "misc" if str(channel["name"]).startswith("ainp") else "seeg"

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        yield _without_returns(in_order(events_frame(), *super().events(stream)), "digital")


class Plexon(System):
    """Neo lays the blocks of a channel end to end from time 0, whatever their timestamps."""

    def open(self, path: Path) -> Any:
        return rawio.PlexonRawIO(str(path), progress_bar=False)

    def unit(self, channel: Any) -> str:
        return "mV"

    def _blocks(self, stream: int, row: int) -> tuple[Array, Array, Array]:
        """A channel's blocks, the samples before each, and those that open a stretch."""
        blocks = self.reader._data_blocks[5][int(self.channels(stream)["id"][row])]
        step = self.reader._global_ssampling_rate / self.reader.get_signal_sampling_rate(stream)
        counts = blocks["size"] // 2
        is_gap = np.abs(np.diff(blocks["timestamp"]) - step * counts[:-1]) > step / 2
        return blocks, np.r_[0, counts.cumsum()], np.flatnonzero(np.r_[True, is_gap])

    def stretches(self, stream: int) -> tuple[Array, Array]:
        blocks, before, firsts = self._blocks(stream, 0)
        starts_s = blocks["timestamp"][firsts] / self.reader._global_ssampling_rate
        return starts_s, np.diff(before[firsts], append=before[-1])

    def chunk(self, stream: int, stretch: int, rows: list[int], start: int, stop: int) -> Array:
        traces = []
        for row in rows:
            blocks, before, firsts = self._blocks(stream, row)
            begin, end = before[firsts[stretch]] + np.array([start, stop])
            first = np.searchsorted(before, begin, "right") - 1
            last = np.searchsorted(before, end)
            stored = [
                self.reader._memmap[block["pos"] :][: block["size"]] for block in blocks[first:last]
            ]
            samples = np.concatenate(stored).view("<i2")
            traces.append(samples[begin - before[first] :][: end - begin])
        return np.column_stack(traces)


class Spike2(System):
    has_one_layout = True

    def open(self, path: Path) -> Any:
        return rawio.Spike2RawIO(str(path), try_signal_grouping=False)

    def label(self, line: str, code: str) -> str:
        """A marker has four bytes, of which the first is the code or the key."""
        if re.fullmatch(r"-?\d+", code):
            number = int(code) & 0xFF
            is_key = line == "Keyboard" and 32 < number < 127
            code = chr(number) if is_key else str(number)
        return super().label(line, code)


class Tdt(System):
    def open(self, path: Path) -> Any:
        index = next(path.glob("*.tsq")) if path.is_dir() else path
        return rawio.TdtRawIO(str(index))

    def unit(self, channel: Any) -> str:
        """Neo says µV. TDT stores floats in volts, and integers at a scale that the user chose."""
        return "V" if np.dtype(channel["dtype"]).kind == "f" else ""

    def label(self, line: str, code: str) -> str:
        """Neo gives the bits of the strobe's value as an integer."""
        return super().label(line.rstrip("/"), as_text(np.int64(code).view(np.float64)))


class Micromed(System):
    def kind_of(self, channel: Any) -> str:
        return "eeg"

    def open(self, path: Path) -> Any:
        return rawio.MicromedRawIO(str(path))

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        """They count the stored samples, also after a pause."""
        clock = self.clock(stream)
        for events in super().events(stream):
            stored_s = events["onset"].to_numpy() - clock.starts_s[0]
            stretch = np.searchsorted(clock.edges_s[1:-1] - 1e-9, stored_s)
            yield events.assign(onset=clock.starts_s[stretch] + stored_s - clock.edges_s[stretch])


def _without_returns(events: pd.DataFrame, port: str) -> pd.DataFrame:
    """A port reports every change. A fall to 0, or back to a code that is still on, is no event."""
    is_kept = []
    last_two = defaultdict[str, tuple[int, int]](lambda: (0, 0))
    for label in events["trial_type"]:
        line, _, text = label.rpartition("/")
        if not (line.startswith(port) and text.isdigit()):
            is_kept.append(True)
            continue
        code = int(text)
        earlier, last = last_two[line]
        raises_no_line = (code & ~last) == 0
        is_return = code == earlier and code != last and raises_no_line
        is_kept.append(code != 0 and not is_return)
        last_two[line] = (last, code)
    return events[np.array(is_kept, dtype=bool)]


SYSTEMS: dict[str, type[System]] = {
    "Open Ephys": OpenEphys,
    "Open Ephys legacy": OpenEphysLegacy,
    "SpikeGLX": SpikeGlx,
    "Intan": Intan,
    "Neuralynx": Neuralynx,
    "Blackrock": Blackrock,
    "Plexon": Plexon,
    "Spike2": Spike2,
    "TDT": Tdt,
    "Micromed": Micromed,
}
