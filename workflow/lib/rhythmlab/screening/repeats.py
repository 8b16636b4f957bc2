"""What is there twice: triggers, spikes, stored trials, and samples on two rows of a sheet."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import maximum_filter1d
from scipy.special import pdtrc

from rhythmlab.arrays import Array
from rhythmlab.io.tables.events import is_bad_span

_SAME_SPIKE_S = 0.0005
_SPIKE_FLANK_S = 0.005
_LEAST_DOUBLED = 0.02
_ECHO_S = 0.002
_ECHO_JITTER_S = 0.0002
_ECHO_SHARE = 0.2
_GAPS = 5
_PAIRS_TRIED = 30
_SNIPPET = 24
_FEWEST_SHARED = 5
_LEAST_SHARED = 0.1


def doubled_events(events: pd.DataFrame, bounce_s: float) -> Array:
    """Whether each event repeats one that is equal in all but its time."""
    of_time = ("onset", "duration", "start_time", "stop_time", "sample", "id")
    kinds = [events[name].astype(str) for name in events if name not in of_time]
    since_s = events["onset"].groupby(kinds, dropna=False).diff()
    return np.asarray((since_s <= bounce_s + 1e-9) & ~is_bad_span(events))


def _by_electrode(spikes: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """Its spikes in order of time, indexed by their rows. Names match in any case."""
    codes, names = pd.factorize(spikes["electrode"])
    folded = pd.factorize(names.str.casefold())[0]
    timed = spikes.filter(["time", "trial"]).reset_index(drop=True)
    electrode_of_spike = folded[codes]
    for number in np.unique(folded):
        train = timed[electrode_of_spike == number].sort_values("time", kind="stable")
        yield names[folded == number][0], train


def _gaps_s(train: pd.DataFrame) -> pd.Series:
    """Each spike's time since the one before, within its trial if it has one."""
    times_s = train.groupby("trial")["time"] if "trial" in train else train["time"]
    return times_s.diff()


def doubled_spikes(spikes: pd.DataFrame) -> Array:
    """Whether each spike follows another within 0.5 ms, on an electrode where too many do.

    An electrode's units coincide by chance, so the count must exceed that of longer intervals.
    """
    is_doubled = np.zeros(len(spikes), dtype=bool)
    for _, train in _by_electrode(spikes):
        gaps_s = _gaps_s(train)
        is_close = gaps_s < _SAME_SPIKE_S
        n_beside = gaps_s.between(_SAME_SPIKE_S, _SPIKE_FLANK_S).sum()
        by_chance = max(n_beside * _SAME_SPIKE_S / (_SPIKE_FLANK_S - _SAME_SPIKE_S), 1)
        n_close = int(is_close.sum())
        if (
            n_close > max(3 * by_chance, _LEAST_DOUBLED * len(train))
            and pdtrc(n_close - 1, by_chance) < 1e-6
        ):
            is_doubled[train.index[is_close]] = True
    return is_doubled


def echoing_electrodes(spikes: pd.DataFrame) -> Iterator[str]:
    """Those on which far too many spikes follow another by one lag, too long for a sure double."""
    for name, train in _by_electrode(spikes):
        gaps_s = np.sort(_gaps_s(train).dropna())
        short_s = gaps_s[(gaps_s >= _SAME_SPIKE_S) & (gaps_s < _ECHO_S)]
        n_alike = np.searchsorted(short_s, short_s + _ECHO_JITTER_S) - np.arange(len(short_s))
        if n_alike.max(initial=0) > max(_ECHO_SHARE * len(train), 20):
            lag_s = short_s[n_alike.argmax() + n_alike.max() // 2]  # the middle of the cluster
            yield f"{name} ({1000 * lag_s:.1f} ms)"


def repeated_trials(data: Array) -> Array:
    """From trials × channels × samples: those that equal an earlier one, and are not flat."""
    digests = pd.Series([hashlib.sha256(trial.tobytes()).digest() for trial in data])
    varies = (data != data[..., :1]).any(axis=(1, 2)) & np.isfinite(data).any(axis=(1, 2))
    return np.flatnonzero(digests.duplicated().to_numpy() & varies)


def overlap_share(trials: Array) -> float:
    """From one channel's trials × samples: how much of a trial the next one repeats, on average."""
    steps = np.diff(np.asarray(trials[: _PAIRS_TRIED + 1], float))
    if steps.shape[1] <= 2 * _SNIPPET:
        return 0.0
    shares = []
    for earlier, later in pairwise(steps):
        snippet = later[:_SNIPPET]
        misfit = ((sliding_window_view(earlier, _SNIPPET)[1:] - snippet) ** 2).sum(axis=1)
        # Only the best fit is followed to the trial's end, since smooth signals match in passing.
        rest = earlier[1 + np.nan_to_num(misfit, nan=np.inf).argmin() :]
        is_same = ((rest - later[: len(rest)]) ** 2).sum() < 1e-4 * (rest**2).sum()
        shares.append((len(rest) + 1) / trials.shape[1] if is_same else 0.0)
    return float(np.mean(shares or 0))


def landmarks(trace: Array, reach: int) -> Array:
    """The samples that are the highest within `reach`. Gain, offset and cropping leave them."""
    is_peak = trace == maximum_filter1d(trace, 2 * reach + 1, mode="nearest")
    return np.flatnonzero(is_peak[1:] & (trace[1:] > trace[:-1])) + 1


def sketch(peaks: Array) -> Array:
    """A number for each run of gaps between landmarks."""
    if len(peaks) <= _GAPS:
        return np.empty(0, dtype=np.uint64)
    gaps = sliding_window_view(np.diff(peaks).astype(np.uint64), _GAPS)
    # Regular gaps, as between heartbeats or stimuli, would recur in other recordings too.
    gaps = gaps[np.ptp(gaps, axis=1) > 0.2 * gaps.mean(axis=1)]
    return np.unique(gaps @ np.uint64(1_000_003) ** np.arange(_GAPS, dtype=np.uint64))


def sharing_samples(sketches: Mapping[str, Array]) -> Iterator[tuple[str, str, float]]:
    """Two recordings, and the share of the shorter that is also in the other."""
    holders = defaultdict(list)
    for name, numbers in sketches.items():
        for number in numbers.tolist():
            holders[number].append(name)
    shared = Counter((names[0], other) for names in holders.values() for other in names[1:])
    for (first, second), count in shared.items():
        share = count / min(len(sketches[first]), len(sketches[second]))
        if count >= _FEWEST_SHARED and share >= _LEAST_SHARED:
            yield first, second, share
