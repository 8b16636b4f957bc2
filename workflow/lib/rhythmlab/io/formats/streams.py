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
    names = unique_names([channel.name for channel in channels])
    kinds = tuple(channel.kind for channel in channels)
    units, gains = in_volts(path, names, [channel.unit for channel in channels], kinds, read)
    rates_hz = tuple(streams[channel.stream].sfreq for channel in channels)

    @cache
    def resampled(pick: int, stretch: int, sfreq: float) -> Array:
        from rhythmlab.methods.resample import resample

        channel = channels[pick]
        stream = streams[channel.stream]
        trace = stream.read(stretch, [channel.row], 0, stream.lengths[stretch])
        if channel.kind == "stim":  # a filter would make up codes
            samples = np.arange(0, trace.size, stream.sfreq / sfreq).astype(int)
            return np.asarray(trace[0, samples])
        warn(
            f"{path}: {names[pick]} was resampled from {stream.sfreq:g} to {sfreq:g} Hz, the rate "
            "of the other channels. read.sfreq chooses among the file's rates."
        )
        changed, reached_hz = resample(trace[0], stream.sfreq, sfreq)
        # The rate that was reached may be slightly off the one that was asked for.
        positions = np.arange(round(trace.size * sfreq / stream.sfreq)) * reached_hz / sfreq
        return np.asarray(np.interp(positions, np.arange(len(changed)), changed))

    def piece(picks: list[int], stretch: int, wanted: range, sfreq: float) -> Array:
        """Of one stream. Where that starts late or ends early, its nearest sample stands in."""
        stream = streams[channels[picks[0]].stream]
        lag = round(stream.lags_s[stretch] * sfreq) if stream.lags_s else 0
        samples = np.arange(wanted.start - lag, wanted.stop - lag)
        if stream.sfreq != sfreq:
            return np.array(
                [resampled(pick, stretch, sfreq).take(samples, mode="clip") for pick in picks]
            )
        first, last = samples[[0, -1]].clip(0, stream.lengths[stretch] - 1).tolist()
        data = stream.read(stretch, [channels[pick].row for pick in picks], first, last + 1)
        return data if data.shape[1] == len(samples) else data[:, samples.clip(first, last) - first]

    def load(sfreq: float, edges: Array, picks: Sequence[int], start: int, stop: int) -> Array:
        data = np.empty((len(picks), stop - start))
        by_stream = defaultdict(list)
        for row, pick in enumerate(picks):
            by_stream[channels[pick].stream].append(row)
        for stretch in np.flatnonzero((edges[:-1] < stop) & (edges[1:] > start)).tolist():
            first, last = max(start, edges[stretch]), min(stop, edges[stretch + 1])
            wanted = range(first - edges[stretch], last - edges[stretch])
            if not wanted:
                continue
            for rows in by_stream.values():
                of_stream = piece([picks[row] for row in rows], stretch, wanted, sfreq)
                data[rows, first - start : last - start] = of_stream
        data *= gains[list(picks), None]
        return data

    def at_rate(sfreq: float) -> tuple[int, Reader]:
        edges = np.rint(clock.edges_s * sfreq).astype(int)
        return int(edges[-1]), partial(load, sfreq, edges)

    stated = []
    if isinstance(read.sfreq, float):
        stated = [rate for rate in rates_hz if abs(read.sfreq / rate - 1) < 1e-4]
    of_signals = [rate for rate, kind in zip(rates_hz, kinds, strict=True) if kind != "stim"]
    sfreq = max(stated or of_signals or rates_hz)
    is_mixed = len(set(rates_hz)) > 1
    n_samples, reader = at_rate(sfreq)
    return Continuous(
        path=path,
        sfreq=sfreq,
        channels=names,
        units=units,
        kinds=kinds,
        n_samples=n_samples,
        read=reader,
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
    units = []
    factors = []
    for unit, kind in zip(spelt, kinds, strict=True):
        factor = None
        if kind != "stim":
            factor = volts_per(unit) if unit else VOLTS_PER_UNIT.get(read.unit)
        if factor:
            units.append("V")
        else:
            units.append(unit if unit in ("T", "T/m") else "a.u.")
        factors.append(factor or 1.0)
    return tuple(units), np.array(factors)


def unique_names(names: Sequence[str]) -> tuple[str, ...]:
    """A repeated name gets -0, -1 and so on, as in MNE."""
    counts = Counter(names)
    seen = Counter[str]()
    unique = []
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
