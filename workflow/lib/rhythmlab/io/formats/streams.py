"""Channels that were stored at several rates, or in several stretches, as one recording."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.formats.clock import Clock
from rhythmlab.io.read_settings import VOLTS_PER_UNIT, Read, volts_per
from rhythmlab.io.recording import Continuous, Reader


@dataclass(frozen=True)
class Stream:
    """Channels that share their samples' times."""

    sfreq: float
    lengths: Sequence[int]
    """Samples in each stretch of the clock."""
    read: Callable[[int, Sequence[int], int, int], Array]
    """`read(stretch, rows, start, stop)`, in the file's units."""
    lags_s: Sequence[float] = ()
    """How long after each stretch's start it begins, if not at once."""


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str
    """As the file spells it."""
    kind: str
    stream: int
    row: int


def from_streams(
    path: Path,
    streams: Sequence[Stream],
    channels: Sequence[Channel],
    clock: Clock,
    events: pd.DataFrame,
    read: Read,
) -> Continuous:
    """`events` are by the file's clock."""
    names = unique_names([own.name for own in channels])
    units, gains = in_volts(
        path, names, [own.unit for own in channels], [c.kind for c in channels], read
    )
    rates_hz = tuple(streams[own.stream].sfreq for own in channels)

    @cache
    def resampled(pick: int, stretch: int, sfreq: float) -> Array:
        from rhythmlab.methods.resample import resample

        own, stream = channels[pick], streams[channels[pick].stream]
        trace = stream.read(stretch, [own.row], 0, stream.lengths[stretch])
        if own.kind == "stim":  # a filter would make up codes
            return np.asarray(
                trace[0, (np.arange(0, trace.size, stream.sfreq / sfreq)).astype(int)]
            )
        warn(
            f"{path}: {names[pick]} was resampled from {stream.sfreq:g} to {sfreq:g} Hz, the rate "
            "of the other channels. read.sfreq chooses among the file's rates."
        )
        changed, reached = resample(trace[0], stream.sfreq, sfreq)
        at = np.arange(round(trace.size * sfreq / stream.sfreq)) * reached / sfreq
        return np.asarray(np.interp(at, np.arange(len(changed)), changed))

    def piece(picks: list[int], stretch: int, wanted: range, sfreq: float) -> Array:
        """Of one stream. Where that starts late or ends early, its nearest sample stands in."""
        stream = streams[channels[picks[0]].stream]
        lag = round(stream.lags_s[stretch] * sfreq) if stream.lags_s else 0
        at = np.arange(wanted.start - lag, wanted.stop - lag)
        if stream.sfreq != sfreq:
            return np.array([resampled(p, stretch, sfreq).take(at, mode="clip") for p in picks])
        first, last = at[[0, -1]].clip(0, stream.lengths[stretch] - 1).tolist()
        data = stream.read(stretch, [channels[pick].row for pick in picks], first, last + 1)
        return data if data.shape[1] == len(at) else data[:, at.clip(first, last) - first]

    def load(sfreq: float, edges: Array, picks: Sequence[int], start: int, stop: int) -> Array:
        data, by_stream = np.empty((len(picks), stop - start)), defaultdict(list)
        for row, pick in enumerate(picks):
            by_stream[channels[pick].stream].append(row)
        for stretch in np.flatnonzero((edges[:-1] < stop) & (edges[1:] > start)).tolist():
            first, last = max(start, edges[stretch]), min(stop, edges[stretch + 1])
            wanted = range(first - edges[stretch], last - edges[stretch])
            for rows in by_stream.values() if wanted else ():
                own = piece([picks[row] for row in rows], stretch, wanted, sfreq)
                data[rows, first - start : last - start] = own
        data *= gains[list(picks), None]
        return data

    def at_rate(sfreq: float) -> tuple[int, Reader]:
        edges = np.rint(clock.edges_s * sfreq).astype(int)
        return int(edges[-1]), partial(load, sfreq, edges)

    stated = [
        r for r in rates_hz if isinstance(read.sfreq, float) and abs(read.sfreq / r - 1) < 1e-4
    ]
    of_signals = [r for r, own in zip(rates_hz, channels, strict=True) if own.kind != "stim"]
    sfreq, is_mixed = max(stated or of_signals or rates_hz), len(set(rates_hz)) > 1
    return Continuous(
        path=path,
        sfreq=sfreq,
        channels=names,
        units=units,
        kinds=tuple(own.kind for own in channels),
        n_samples=at_rate(sfreq)[0],
        read=at_rate(sfreq)[1],
        events=clock.events(path, events),
        clock=clock,
        rates_hz=rates_hz if is_mixed else (),
        at_rate=at_rate if is_mixed else None,
        is_rate_stated=bool(stated),
    )


def in_volts(
    path: Path, names: Sequence[str], spelt: Sequence[str], kinds: Sequence[str], read: Read
) -> tuple[tuple[str, ...], Array]:
    """Each channel's unit, and the factor that brings its values to that."""
    is_blank = [not unit and kind != "stim" for unit, kind in zip(spelt, kinds, strict=True)]
    if any(is_blank) and read.unit == "a.u.":
        blank = listing(np.array(names)[is_blank], 4)
        warn(f"{path}: gives no unit for {blank}. If they are voltages, set read.unit.")
    factors = [
        None if kind == "stim" else volts_per(unit) if unit else VOLTS_PER_UNIT.get(read.unit)
        for unit, kind in zip(spelt, kinds, strict=True)
    ]
    units = [
        "V" if factor else unit if unit in ("T", "T/m") else "a.u."
        for factor, unit in zip(factors, spelt, strict=True)
    ]
    return tuple(units), np.array([factor or 1.0 for factor in factors])


def unique_names(names: Sequence[str]) -> tuple[str, ...]:
    """A repeated name gets -0, -1 and so on, as in MNE."""
    counts, seen, unique = Counter(names), Counter[str](), []
    for name in names:
        unique.append(f"{name}-{seen[name]}" if counts[name] > 1 else name)
        seen[name] += 1
    return tuple(unique)


def named_streams(path: Path, wanted: Sequence[str], names: Sequence[str]) -> list[int]:
    """Those that read.signal names."""
    folded = [name.casefold() for name in names]
    for name in wanted:
        if name.casefold() not in folded:
            raise InputError(
                f"{path}: has no stream '{name}', which read.signal names. "
                f"{suggestion(name, names)}"
            )
    return [folded.index(name.casefold()) for name in wanted]
