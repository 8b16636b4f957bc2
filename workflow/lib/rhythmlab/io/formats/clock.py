"""A file's own clock, which runs on through pauses, against the samples that it stores."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.tables.events import JOIN_LABEL, events_frame, in_order, is_bad_span

_SLACK_S = 1e-6
_MOST_STRAY = 0.9
"""In samples. A single missing one gives 1."""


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
        stretch = (np.searchsorted(self.starts_s - _SLACK_S, times_s, "right") - 1).clip(0)
        lengths_s = (self.stops_s - self.starts_s)[stretch]
        since_s = times_s - self.starts_s[stretch]
        within_s = since_s.clip(0, lengths_s)
        placed_s = self.edges_s[stretch] + within_s * (self.stored_s[stretch] / lengths_s)
        return placed_s, np.abs(since_s - within_s) <= _SLACK_S

    def events(self, source: Path | str, events: pd.DataFrame) -> pd.DataFrame:
        """Events by the file's clock, moved onto the samples, with one for each join."""
        onsets_s = events["onset"].to_numpy(float)
        begins_s, is_recorded = self.place(onsets_s)
        ends_s, _ = self.place(onsets_s + events["duration"].to_numpy(float))
        # What began before the first sample keeps its true onset. In a pause it has none.
        begins_s += np.where(is_recorded, 0, np.minimum(onsets_s - self.starts_s[0], 0))
        is_kept = is_recorded | ((begins_s < 0) & (ends_s > 0))
        is_kept |= is_bad_span(events).to_numpy() & (ends_s > begins_s.clip(0))
        if not is_kept.all():
            warn(
                f"{source}: {(~is_kept).sum()} events begin where nothing was recorded, and were "
                f"left out ({listing(events['trial_type'][~is_kept].unique(), 4)})."
            )
        moved = events.assign(onset=begins_s.round(9), duration=(ends_s - begins_s).round(9))
        return in_order(moved[is_kept], joins_at(self.edges_s[1:-1]))


def joins_at(times_s: Array) -> pd.DataFrame:
    return events_frame(times_s.tolist(), [0] * len(times_s), [JOIN_LABEL] * len(times_s))


def steady_rate_hz(times_s: Array) -> float | None:
    """None if the samples stray from one steady rate by more than rounding their times explains."""
    span_s = float(times_s[-1] - times_s[0])
    if not (0 < span_s < np.inf and np.isfinite(times_s).all()):
        return None
    sfreq = (len(times_s) - 1) / span_s
    places = np.arange(len(times_s)) - (len(times_s) - 1) / 2
    lags = (times_s - times_s[0]) * sfreq - places
    lags -= places * (places @ lags) / (places @ places)  # what a fitted line leaves
    return sfreq if np.ptp(lags) < _MOST_STRAY else None


def clock_from_times(path: Path, times_s: Array, sfreq: float | None = None) -> tuple[float, Clock]:
    """From the time of every sample: the rate, unless that is given, and the stretches."""
    steps_s = np.diff(times_s)
    if not len(steps_s) or not ((steps_s >= 0).all() and 0 < steps_s.sum() < np.inf):
        raise InputError(f"{path}: its times do not rise. Export it again, in order of time.")
    # Times that were rounded take steps of two sizes.
    is_gap = steps_s > 1.5 * np.quantile(steps_s, 0.9, method="lower")
    is_steady = steady_rate_hz(times_s) is not None
    stretches = [times_s] if is_steady else np.split(times_s, np.flatnonzero(is_gap) + 1)
    if (
        any(len(stretch) > 1 and steady_rate_hz(stretch) is None for stretch in stretches)
        or len(stretches) > len(times_s) / 2
    ):
        raise InputError(
            f"{path}: its times are not evenly spaced. Resample it to one steady rate."
        )
    extents = [(len(stretch), stretch[0], stretch[-1]) for stretch in stretches]
    counts, firsts_s, lasts_s = np.array(extents).T
    measured_hz = float((counts - 1).sum() / (lasts_s - firsts_s).sum())
    sfreq = sfreq or float(f"{measured_hz:.12g}")
    return sfreq, Clock(firsts_s, lasts_s + 1 / measured_hz, counts / sfreq)
