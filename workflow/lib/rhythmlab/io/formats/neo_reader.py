"""What we need of one of Neo's readers: stretches, samples and events."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.tables.events import events_frame

_SAMPLES_AT_ONCE = 1 << 20


class System(ABC):
    """Streams and segments are Neo's. Events are labelled `line/code`, by the file's clock."""

    has_one_layout = False
    """Whether all of its streams are channels of one recording, and not versions of them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.reader = self.open(path)
        self.reader.parse_header()
        self.segments = list(range(self.reader.segment_count(0)))

    @abstractmethod
    def open(self, path: Path) -> Any:
        """One of Neo's readers."""

    def is_named_by_path(self, stream: str) -> bool:
        return False

    def channels(self, stream: int) -> Array:
        header = self.reader.header
        of_stream = header["signal_channels"]["stream_id"] == header["signal_streams"]["id"][stream]
        return np.asarray(header["signal_channels"][of_stream])

    def kind_of(self, channel: Any) -> str:
        return "misc"

    def unit(self, channel: Any) -> str:
        return str(channel["units"])

    def stretches(self, stream: int) -> tuple[Array, Array]:
        """When each starts, and its number of samples."""
        starts_s = [self.reader.get_signal_t_start(0, segment, stream) for segment in self.segments]
        lengths = [self.reader.get_signal_size(0, segment, stream) for segment in self.segments]
        return np.array(starts_s, dtype=float), np.array(lengths, dtype=int)

    def clock(self, stream: int) -> Clock:
        starts_s, lengths = self.stretches(stream)
        return Clock.of(self.path, starts_s, lengths / self.reader.get_signal_sampling_rate(stream))

    def chunk(self, stream: int, stretch: int, rows: list[int], start: int, stop: int) -> Array:
        """Samples × channels, in stored steps."""
        segment = self.segments[stretch]
        return np.asarray(self.reader.get_analogsignal_chunk(0, segment, start, stop, stream, rows))

    def events(self, stream: int) -> Iterator[pd.DataFrame]:
        for segment in self.segments:
            for line, name in enumerate(self.reader.header["event_channels"]["name"]):
                yield self.line_events(segment, line, str(name))

    def line_events(self, segment: int, line: int, name: str) -> pd.DataFrame:
        stamps, lasting, codes = self.reader.get_event_timestamps(0, segment, line)
        if not len(stamps):
            return events_frame()
        onsets_s = self.reader.rescale_event_timestamp(stamps, "float64", line)
        durations_s = np.zeros(len(stamps))
        if lasting is not None and len(lasting) == len(stamps):
            durations_s = self.reader.rescale_epoch_duration(lasting, "float64", line)
        labels = [self.label(name, str(code).strip()) for code in codes]
        return events_frame(onsets_s, durations_s.tolist(), labels)

    def label(self, line: str, code: str) -> str:
        return f"{line}/{code or 1}"

    def pulses(self, stream: int, row: int, lines: dict[str, int]) -> Iterator[pd.DataFrame]:
        """The times for which each line of a sampled digital input is high. `lines` has bits."""
        sfreq = self.reader.get_signal_sampling_rate(stream)
        for stretch, (start_s, length) in enumerate(zip(*self.stretches(stream), strict=True)):
            pieces = []
            for start in range(0, length, _SAMPLES_AT_ONCE):
                stop = min(start + _SAMPLES_AT_ONCE, length)
                piece = self.chunk(stream, stretch, [row], start, stop)[:, 0]
                pieces.append(piece.astype(np.uint16))
            words = np.concatenate(pieces)
            for name, bit in lines.items():
                is_high = ((words >> bit) & 1).astype(bool)
                edges = np.flatnonzero(np.diff(is_high, prepend=False, append=False))
                pulses = edges.reshape(-1, 2)
                # A line that is high at the first sample rose at an unknown time.
                rises_s, falls_s = pulses[pulses[:, 0] > 0].T / sfreq
                labels = [f"{name}/1"] * len(rises_s)
                yield events_frame(start_s + rises_s, falls_s - rises_s, labels)
