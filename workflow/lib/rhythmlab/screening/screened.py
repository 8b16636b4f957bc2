"""A recording seen through its screening. It hands out only usable samples, free of hum."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Generic, Self

import numpy as np

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing
from rhythmlab.io.recording import Continuous, R, at_rate_of, end_to_end
from rhythmlab.io.tables.events import is_bad_span
from rhythmlab.preparation.channels import Derived
from rhythmlab.screening.findings import ALL_CHANNELS, SET_ASIDE, WHOLE
from rhythmlab.screening.rules import used_channels, with_sums

Names = Iterable[str] | None
"""Channels whose findings count, beside those of all channels. None counts every channel's."""


class Screened(Generic[R]):
    """Samples count from the file's first. Stored trials lie end to end."""

    def __init__(self, recording: R, screening: Analysis) -> None:
        about, findings = screening["about"], screening["findings"]
        recording = at_rate_of(recording, used_channels(about["channels"], about["sums"]))
        self.recording: R = _without_repeats(recording, screening)
        self.watched: list[str] = about["channels"]
        self.signals = with_sums(end_to_end(recording), about["sums"])
        is_whole = findings["start"] == WHOLE
        self.faults: dict[str, str] = (
            findings[is_whole].groupby("channel")["reason"].first().to_dict()
        )
        """Why each channel that is left out whole is so."""
        # Nothing is known of what lies outside the screened span, so no margin reaches there.
        self._spans, self._breaks = findings[~is_whole], np.r_[screening["breaks"], about["span"]]
        self._lines_hz, self._unfiltered = tuple(about["lines_hz"]), set(about["unfiltered"])
        self._cache: dict[frozenset[str] | None, tuple[Array, Array, Array]] = {}

    def require(self, channels: Iterable[str]) -> None:
        """For a study that cannot go on without these."""
        if faults := [
            f"{name} ({self.faults[name]})"
            for name in dict.fromkeys(channels)
            if name in self.faults
        ]:
            raise InputError(
                f"{self.signals.path}: the screening left out {listing(faults)}, which the "
                "analysis needs. See its quality figure, and choose another channel or change "
                f"`screen`. {SET_ASIDE}"
            )

    def reasons(self, starts: Array, stops: Array, channels: Names = None) -> Array:
        """Why each span [start, stop) cannot be used; empty where it can."""
        first, last, why = self._of(channels)
        if not len(first):
            return np.full(len(starts), "", dtype=object)
        touching = np.searchsorted(np.maximum.accumulate(last), starts, "right").clip(
            max=len(first) - 1
        )
        return np.where((first[touching] < stops) & (last[touching] > starts), why[touching], "")

    def usable_runs(self, channels: Names = None) -> Array:
        """Runs × (start, stop) of usable samples with no join inside."""
        first, last, _ = self._of(channels)
        edges = np.unique(
            np.r_[0, first, last, self._breaks, self.signals.n_samples].clip(
                0, self.signals.n_samples
            )
        )
        spans = np.column_stack([edges[:-1], edges[1:]])
        return np.asarray(spans[self.reasons(spans[:, 0], spans[:, 1], channels) == ""])

    def read(
        self,
        names: Sequence[str],
        start: int,
        stop: int,
        *,
        margins: tuple[int, int] = (0, 0),
        judged_by: Names = (),
    ) -> Array:
        """Channels × samples of a usable span, with `margins` for the caller's filters.

        A margin is real signal up to the nearest fault of `names` or `judged_by`, then mirrored.
        """
        from rhythmlab.methods.notch import REACH_S, remove_lines

        low, high = self._run_around(
            start, stop, None if judged_by is None else [*names, *judged_by]
        )
        ringing = round(REACH_S * self.signals.sfreq) * bool(self._lines_hz)
        first, last = max(low, start - margins[0] - ringing), min(high, stop + margins[1] + ringing)
        data = self.signals.read([self.signals.channels.index(name) for name in names], first, last)
        if self._lines_hz:
            humming = [name not in self._unfiltered for name in names]
            data = np.array(data, dtype=float)
            data[humming] = remove_lines(data[humming], self.signals.sfreq, self._lines_hz)
        before, after = first - (start - margins[0]), stop + margins[1] - last
        data = data[:, max(-before, 0) : data.shape[1] + min(after, 0)]
        return np.pad(data, ((0, 0), (max(before, 0), max(after, 0))), "reflect")

    def holding(self, names: Sequence[str], start: int, stop: int) -> Self:
        """A copy that has these channels in memory, from a little before `start` to past `stop`."""
        from rhythmlab.methods.notch import REACH_S

        signals, ringing = self.signals, round(REACH_S * self.signals.sfreq) * bool(self._lines_hz)
        first, last = max(start - ringing, 0), min(stop + ringing, signals.n_samples)
        rows = {signals.channels.index(name): row for row, name in enumerate(names)}
        data, held = signals.read(list(rows), first, last), copy.copy(self)
        held.signals = replace(
            signals, read=lambda picks, a, b: data[[rows[i] for i in picks], a - first : b - first]
        )
        return held

    def why_lost(self, signal: Derived) -> str:
        """Empty unless it, or one of its electrodes, was left out whole."""
        return next((self.faults[name] for name in signal.involved if name in self.faults), "")

    def _run_around(self, start: int, stop: int, channels: Names) -> tuple[int, int]:
        first, last, _ = self._of(channels)
        if ((first < stop) & (last > start)).any() or (
            (self._breaks > start) & (self._breaks < stop)
        ).any():
            raise LookupError(f"samples {start} to {stop} were screened out, and must not be read")
        lows, highs = np.r_[last, self._breaks], np.r_[first, self._breaks]
        return int(lows[lows <= start].max(initial=0)), int(
            highs[highs >= stop].min(initial=self.signals.n_samples)
        )

    def _of(self, channels: Names) -> tuple[Array, Array, Array]:
        key = None if channels is None else frozenset(channels)
        if key not in self._cache:
            own = (
                self._spans
                if key is None
                else self._spans[self._spans["channel"].isin([ALL_CHANNELS, *key])]
            )
            # An instant, such as a join, takes the sample on either side of it.
            instant = (own["start"] == own["stop"]).to_numpy()
            first, last = own["start"].to_numpy() - instant, own["stop"].to_numpy() + instant
            order = np.argsort(first, kind="stable")
            self._cache[key] = first[order], last[order], own["reason"].to_numpy(object)[order]
        return self._cache[key]


def spoils_too_many(is_spoilt: Array, share: float) -> Array:
    """From channels × epochs: the channels that are better lost than their epochs.

    A fault on most channels at once, such as padding, is no one channel's.
    """
    always = is_spoilt.all(axis=1) & bool(is_spoilt.shape[1])
    own = is_spoilt[:, 2 * is_spoilt[~always].sum(axis=0) <= (~always).sum()]
    return np.asarray(always | (own.sum(axis=1) > share * own.shape[1]))


def _without_repeats(recording: R, screening: Analysis) -> R:
    """The findings now stand for the BAD spans, so those leave the events too."""
    changes = {}
    if recording.spikes is not None:
        changes["spikes"] = recording.spikes[
            ~np.broadcast_to(screening["is_doubled_spike"], len(recording.spikes))
        ]
    if isinstance(recording, Continuous):
        events = recording.events
        changes["events"] = events[~screening["is_doubled_event"] & ~is_bad_span(events)]
    return replace(recording, **changes)
