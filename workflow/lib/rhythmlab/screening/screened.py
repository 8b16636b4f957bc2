"""A recording seen through its screening. It hands out only usable samples, free of hum."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Generic, NamedTuple, Self

import numpy as np

from rhythmlab.arrays import Analysis, Array
from rhythmlab.io.recording import Continuous, R, at_rate_of, end_to_end
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE
from rhythmlab.screening.rules import used_channels, with_sums


class _Gaps(NamedTuple):
    """Stretches that are left out, in the order of their starts."""

    starts: Array
    stops: Array
    reasons: Array


class Screened(Generic[R]):
    """Samples count from the file's first. Stored trials lie end to end.

    Where a method takes `channels`, their findings count, beside those of all channels.
    """

    def __init__(self, recording: R, screening: Analysis) -> None:
        about = screening["about"]
        findings = screening["findings"]
        recording = at_rate_of(recording, used_channels(about["channels"], about["sums"]))
        self.recording: R = _without_repeats(recording, screening)
        """For the header, events and spikes. The samples come from `read`."""
        self.signals = with_sums(end_to_end(recording), about["sums"])
        self.watched: list[str] = about["channels"]
        is_whole = findings["start"] == WHOLE
        first_reasons = findings[is_whole].groupby("channel")["reason"].first()
        self.faults: dict[str, str] = first_reasons.to_dict()
        """Why each channel that is left out whole is so."""
        self._stretches = findings[~is_whole]
        # Nothing is known of what lies outside the screened span, so no margin reaches there.
        self._breaks = np.r_[screening["breaks"], about["span"]]
        self._lines_hz = tuple(about["lines_hz"])
        self._unfiltered = set(about["unfiltered"])
        self._gaps_by_channels: dict[frozenset[str], _Gaps] = {}

    def reasons(self, starts: Array, stops: Array, channels: Iterable[str]) -> Array:
        """Why each span [start, stop) cannot be used; empty where it can."""
        gaps = self._gaps(channels)
        if not len(gaps.starts):
            return np.full(len(starts), "", dtype=object)
        # For each span, the first gap that has not ended when it starts.
        nearest = np.searchsorted(np.maximum.accumulate(gaps.stops), starts, "right")
        nearest = nearest.clip(max=len(gaps.starts) - 1)
        touches = (gaps.starts[nearest] < stops) & (gaps.stops[nearest] > starts)
        return np.where(touches, gaps.reasons[nearest], "")

    def usable_runs(self, channels: Iterable[str]) -> Array:
        """Runs × (start, stop) of usable samples with no join inside."""
        channels = list(channels)
        gaps = self._gaps(channels)
        end = self.signals.n_samples
        edges = np.unique(np.r_[0, gaps.starts, gaps.stops, self._breaks, end].clip(0, end))
        spans = np.column_stack([edges[:-1], edges[1:]])
        return np.asarray(spans[self.reasons(spans[:, 0], spans[:, 1], channels) == ""])

    def read(
        self,
        names: Sequence[str],
        start: int,
        stop: int,
        *,
        margins: tuple[int, int] = (0, 0),
        judged_by: Iterable[str] = (),
    ) -> Array:
        """Channels × samples of a usable span, with `margins` for the caller's filters.

        A margin is real signal up to the nearest fault of `names` or `judged_by`, then mirrored.
        """
        run_start, run_stop = self._run_around(start, stop, [*names, *judged_by])
        wanted_start = start - margins[0]
        wanted_stop = stop + margins[1]
        first = max(run_start, wanted_start - self._notch_reach())
        last = min(run_stop, wanted_stop + self._notch_reach())
        data = self.signals.read([self.signals.channels.index(name) for name in names], first, last)
        if self._lines_hz:
            data = self._without_hum(data, names)
        data = data[:, max(wanted_start - first, 0) : min(wanted_stop, last) - first]
        missing = max(first - wanted_start, 0), max(wanted_stop - last, 0)
        return np.pad(data, ((0, 0), missing), "reflect")

    def holding(self, names: Sequence[str], start: int, stop: int) -> Self:
        """A copy that has these channels in memory, from a little before `start` to past `stop`."""
        first = max(start - self._notch_reach(), 0)
        last = min(stop + self._notch_reach(), self.signals.n_samples)
        row_of = {self.signals.channels.index(name): row for row, name in enumerate(names)}
        data = self.signals.read(list(row_of), first, last)

        def read_held(picks: Sequence[int], start: int, stop: int) -> Array:
            return data[[row_of[pick] for pick in picks], start - first : stop - first]

        held = copy.copy(self)
        held.signals = replace(self.signals, read=read_held)
        return held

    def _notch_reach(self) -> int:
        """How far the removal of hum sees either way, in samples."""
        from rhythmlab.methods.notch import REACH_S

        return round(REACH_S * self.signals.sfreq) if self._lines_hz else 0

    def _without_hum(self, data: Array, names: Sequence[str]) -> Array:
        from rhythmlab.methods.notch import remove_lines

        is_filtered = [name not in self._unfiltered for name in names]
        data = np.array(data, dtype=float)
        data[is_filtered] = remove_lines(data[is_filtered], self.signals.sfreq, self._lines_hz)
        return data

    def _run_around(self, start: int, stop: int, channels: Iterable[str]) -> tuple[int, int]:
        gaps = self._gaps(channels)
        has_gap = ((gaps.starts < stop) & (gaps.stops > start)).any()
        has_break = ((self._breaks > start) & (self._breaks < stop)).any()
        if has_gap or has_break:
            raise LookupError(f"samples {start} to {stop} were screened out, and must not be read")
        run_starts = np.r_[gaps.stops, self._breaks]
        run_stops = np.r_[gaps.starts, self._breaks]
        return (
            int(run_starts[run_starts <= start].max(initial=0)),
            int(run_stops[run_stops >= stop].min(initial=self.signals.n_samples)),
        )

    def _gaps(self, channels: Iterable[str]) -> _Gaps:
        key = frozenset(channels)
        if key not in self._gaps_by_channels:
            rows = self._stretches[self._stretches["channel"].isin([ALL_CHANNELS, *key])]
            # An instant, such as a join, takes the sample on either side of it.
            is_instant = (rows["start"] == rows["stop"]).to_numpy()
            starts = rows["start"].to_numpy() - is_instant
            stops = rows["stop"].to_numpy() + is_instant
            order = np.argsort(starts, kind="stable")
            reasons = rows["reason"].to_numpy(object)
            self._gaps_by_channels[key] = _Gaps(starts[order], stops[order], reasons[order])
        return self._gaps_by_channels[key]


def spoils_too_many(is_spoilt: Array, share: float) -> Array:
    """From channels × epochs: the channels that are better lost than their epochs.

    A fault on most channels at once, such as padding, is no one channel's.
    """
    n_channels, n_epochs = is_spoilt.shape
    if not n_epochs:
        return np.zeros(n_channels, bool)
    is_always = is_spoilt.all(axis=1)
    is_shared = 2 * is_spoilt[~is_always].sum(axis=0) > (~is_always).sum()
    unshared = is_spoilt[:, ~is_shared]
    return np.asarray(is_always | (unshared.sum(axis=1) > share * unshared.shape[1]))


def _without_repeats(recording: R, screening: Analysis) -> R:
    """The findings now stand for the BAD spans, so those leave the events too."""
    changes = {}
    if recording.spikes is not None:
        is_doubled = np.broadcast_to(screening["is_doubled_spike"], len(recording.spikes))
        changes["spikes"] = recording.spikes[~is_doubled]
    if isinstance(recording, Continuous):
        events = recording.events
        changes["events"] = events[~screening["is_doubled_event"] & ~is_bad_span(events)]
    return replace(recording, **changes)
