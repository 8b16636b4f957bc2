"""The codes of a trigger port, from a trace that is seldom as clean as its diagram."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array

_FEWEST_SAMPLES_PER_CODE = 4
_RESTING_SHARE = 0.6
_FEWEST_RESTS = 3
_LOW_BYTE = 0xFF


def code_runs(codes: Array) -> tuple[Array, Array]:
    """Where each run of one code starts and stops."""
    starts = np.flatnonzero(np.r_[True, codes[1:] != codes[:-1]])
    return starts, np.r_[starts[1:], len(codes)]


def resting_code(codes: Array) -> int:
    """What the port returns to between events. It is 0 for one that never returns."""
    starts, stops = code_runs(codes)
    if 4 * np.count_nonzero(codes[starts[1:-1]] == 0) >= len(starts):
        return 0
    lengths = pd.Series(stops - starts).groupby(codes[starts])
    commonest = lengths.sum().idxmax()
    n_needed = _FEWEST_RESTS if 0 in lengths.groups else 1  # else it may be one long event
    is_one_line = len(lengths) == 2 and int(np.bitwise_xor(*lengths.groups)).bit_count() == 1
    holds_most = is_one_line or lengths.sum()[commonest] > _RESTING_SHARE * len(codes)
    return int(commonest) if holds_most and lengths.size()[commonest] >= n_needed else 0


def is_analogue(values: Array) -> bool:
    """Whether it is no whole numbers, or flickers as a noisy voltage does when it is rounded."""
    codes = np.rint(values)
    starts, stops = code_runs(codes)
    is_brief = (stops - starts < _FEWEST_SAMPLES_PER_CODE) & (codes[starts] != 0)
    flickers = is_brief[1:] & is_brief[:-1]
    return bool(np.abs(values - codes).max() > 0.25 or (len(starts) > 20 and flickers.mean() > 0.4))


def switched(values: Array) -> Array | None:
    """1 where a voltage is away from its usual level; None if it does not have two levels."""
    away = np.abs(values - np.median(values))
    level = np.median(away[away >= away.max() / 2])
    n_between = ((away > 0.25 * level) & (away < 0.75 * level)).sum()
    n_at_level = (away >= 0.75 * level).sum()
    if n_between > 0.5 * n_at_level:
        return None
    # Between the two thresholds it stays as it was.
    state = pd.Series(np.select([away > 0.6 * level, away < 0.4 * level], [1, 0], np.nan))
    return np.asarray(state.ffill().fillna(0), dtype=np.int64)


def settled(codes: Array) -> Array:
    """The lines do not all switch in one sample, so a code may pass through another."""
    before, now, after = codes[:-2], codes[1:-1], codes[2:]
    rest = resting_code(codes)
    # The lines that have switched by now are among those that will have by the next sample.
    is_on_the_way = ((now ^ before) & ~(after ^ before)) == 0
    is_passing = (now != before) & (now != after) & is_on_the_way
    is_passing &= (before == rest) | (after == rest)
    steady = codes.copy()
    steady[1:-1][is_passing] = after[is_passing]
    return steady


def separate_ports(codes: Array) -> list[Array]:
    """Two, if the lines above the first eight switch while a code is on, as buttons do."""
    low, high = codes & _LOW_BYTE, codes & ~_LOW_BYTE
    is_apart = (np.diff(high) != 0) & (np.diff(low) == 0) & (low[1:] != resting_code(low))
    return [low, high] if is_apart.any() else [codes]
