"""What was found wrong with a recording, in samples."""

import math
from collections.abc import Iterable, Iterator
from itertools import starmap
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array

ALL_CHANNELS = ""
WHOLE = -1
"""As a start: the finding is about the channel itself."""

BAD_SPAN = "BAD span"
JOIN = "join"
MARKED_BAD = "marked bad"
NAN = "NaN"
FLAT = "flat"
ZEROS = "zero-filled"
SATURATED = "saturated"
REPEATED_TRIAL = "repeated trial"
SET_ASIDE = "To go on without the recording, put `yes` in an `exclude` column of the sheet."
COUNTS = ("n_bad_span", "n_flat_or_nan", "n_artefact")


class Finding(NamedTuple):
    channel: str
    start: int
    stop: int
    reason: str
    size: float = np.nan
    """Over the usual amplitude."""


def merged_findings(findings: Iterable[Finding], gap: int = 0) -> list[Finding]:
    """In order of time. Those of one channel and reason within `gap` become one."""
    merged: list[Finding] = []
    for new in sorted(findings, key=attrgetter("channel", "reason", "start")):
        last = merged[-1] if merged else None
        is_alike = last and (last.channel, last.reason) == (new.channel, new.reason)
        if last and is_alike and new.start <= last.stop + gap and new.reason != REPEATED_TRIAL:
            size = float(np.fmax(last.size, new.size))
            merged[-1] = last._replace(stop=max(last.stop, new.stop), size=size)
        else:
            merged.append(new)
    return sorted(merged, key=attrgetter("start"))


def findings_frame(findings: Iterable[Finding]) -> pd.DataFrame:
    return _as_frame(merged_findings(findings))


def _as_frame(rows: list[Finding]) -> pd.DataFrame:
    types = {"channel": str, "start": int, "stop": int, "reason": str, "size": float}
    return pd.DataFrame(
        {name: np.array([getattr(row, name) for row in rows], kind) for name, kind in types.items()}
    )


def shared_listed_once(by_channel: list[list[Finding]], slack: int) -> Iterator[Finding]:
    """A fault that each of three or more channels has, within `slack` samples, is all channels'."""
    if not any(by_channel):
        return iter(())
    rows = _as_frame([finding for of_channel in by_channel for finding in of_channel])
    if len(by_channel) > 2:
        rows = rows.sort_values(["reason", "start"], ignore_index=True)
        reached = rows.groupby("reason")["stop"].cummax().groupby(rows["reason"]).shift()
        overlapping = rows.groupby((~(rows["start"] <= reached)).cumsum())
        start, stop = overlapping["start"].transform("min"), overlapping["stop"].transform("max")
        is_full = (rows["start"] <= start + slack) & (rows["stop"] >= stop - slack)
        is_shared = is_full.groupby(overlapping.ngroup()).transform("sum") >= len(by_channel)
        shared = rows.assign(channel=ALL_CHANNELS, start=start, stop=stop)[is_shared]
        rows = pd.concat([rows[~is_shared], shared.drop_duplicates()])
    return starmap(Finding, rows.itertuples(index=False))


def to_samples(onset_s: float, duration_s: float, sfreq: float) -> tuple[int, int]:
    """Every sample that the span touches. An instant has its stop at its start."""
    # A hundredth of a sample allows for times that were rounded.
    if not duration_s:
        instant = math.ceil(onset_s * sfreq - 0.01)
        return instant, instant
    start = math.floor(onset_s * sfreq + 0.01)
    stop = math.ceil((onset_s + duration_s) * sfreq - 0.01)
    return start, max(start + 1, stop)


def counted_as(reasons: Array) -> Array:
    """The column of a quality table that counts each reason; empty where that is."""
    is_mark = np.isin(reasons, [BAD_SPAN, JOIN])
    is_dead = np.isin(reasons, [NAN, FLAT, ZEROS])
    return np.select([is_mark, is_dead, reasons != ""], list(COUNTS), "")


def covered(starts: Array, stops: Array) -> int:
    """The samples in the union of these spans."""
    order = np.argsort(starts)
    reached = np.maximum.accumulate(stops[order])
    return int((reached - np.maximum(starts[order], np.r_[0, reached[:-1]])).clip(0).sum())
