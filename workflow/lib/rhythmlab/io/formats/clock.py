"""A file's own clock, which runs on through pauses, against the samples that it stores."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.tables.events import JOIN_LABEL, events_frame, in_order

_SLACK_S = 1e-6


@dataclass(frozen=True)
class Clock:
    """For each unbroken stretch, when it starts and stops by the file's clock."""

    starts_s: Array
    stops_s: Array
    stored_s: Array
    """How long each lasts by its number of samples."""
    tables_count_pauses: bool = True
    """What is assumed of side tables."""

    @classmethod
    def of(cls, path: Path, starts_s: Array, stored_s: Array) -> Self:
        stops_s = starts_s + stored_s
        if not np.isfinite(stops_s).all() or (np.diff(starts_s) <= 0).any():
            raise InputError(f"{path}: its clock runs backwards. Export each part on its own.")
        return cls(starts_s, stops_s, stored_s)

    @property
    def edges_s(self) -> Array:
        """Where the stretches meet among the stored samples, from 0 to their end."""
        return np.cumsum([0, *self.stored_s])

    @property
    def paused_s(self) -> float:
        return float((self.starts_s[1:] - self.stops_s[:-1]).sum())

    def place(self, times_s: Array) -> tuple[Array, Array]:
        """Seconds from the first sample, and whether each time was recorded at all.

        A time in a pause lands on the join.
        """
        part = (np.searchsorted(self.starts_s - _SLACK_S, times_s, "right") - 1).clip(0)
        lengths_s = (self.stops_s - self.starts_s)[part]
        since_s = times_s - self.starts_s[part]
        within_s = since_s.clip(0, lengths_s)
        placed_s = self.edges_s[part] + within_s * (self.stored_s[part] / lengths_s)
        return placed_s, np.abs(since_s - within_s) <= _SLACK_S

    def events(self, source: Path | str, events: pd.DataFrame) -> pd.DataFrame:
        """Events by the file's clock, moved onto the samples, with one for each join."""
        onsets_s = events["onset"].to_numpy(float)
        begins_s, is_recorded = self.place(onsets_s)
        ends_s, _ = self.place(onsets_s + events["duration"].to_numpy(float))
        is_kept = is_recorded | (ends_s > begins_s)
        if not is_kept.all():
            warn(
                f"{source}: {(~is_kept).sum()} events fall where nothing was recorded, and were "
                f"left out ({listing(events['trial_type'][~is_kept].unique(), 4)})."
            )
        moved = events.assign(onset=begins_s.round(9), duration=(ends_s - begins_s).round(9))
        return in_order(moved[is_kept], joins_at(self.edges_s[1:-1]))


def joins_at(times_s: Array) -> pd.DataFrame:
    return events_frame(times_s.tolist(), [0] * len(times_s), [JOIN_LABEL] * len(times_s))


def steady_rate_hz(times_s: Array) -> float | None:
    """None if any sample lies half a step or more from where one steady rate would put it."""
    span_s = float(times_s[-1] - times_s[0])
    sfreq = (len(times_s) - 1) / span_s if 0 < span_s < np.inf else np.nan
    lag = np.abs((times_s - times_s[0]) * sfreq - np.arange(len(times_s))).max()
    return sfreq if lag < 0.5 else None


def clock_from_times(path: Path, times_s: Array, sfreq: float | None = None) -> tuple[float, Clock]:
    """From the time of every sample: the rate, unless that is given, and the stretches."""
    steps_s = np.diff(times_s)
    if not len(steps_s) or not (steps_s > 0).all():
        raise InputError(f"{path}: its timestamps do not rise. Export it again, in order of time.")
    parts = np.split(times_s, np.flatnonzero(steps_s > 1.5 * np.median(steps_s)) + 1)
    if any(len(own) > 1 and steady_rate_hz(own) is None for own in parts):
        raise InputError(f"{path}: its timestamps drift. Resample it to one steady rate.")
    counts, firsts_s, lasts_s = np.array([(len(own), own[0], own[-1]) for own in parts]).T
    measured_hz = float((counts - 1).sum() / (lasts_s - firsts_s).sum())
    sfreq = sfreq or float(f"{measured_hz:.12g}")
    return sfreq, Clock(firsts_s, lasts_s + 1 / measured_hz, counts / sfreq)
