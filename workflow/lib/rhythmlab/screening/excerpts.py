"""Traces for the quality figure: the worst of what was left out, and the worst of what was kept."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous
from rhythmlab.io.results import stack
from rhythmlab.screening.artefacts import Sizes
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE
from rhythmlab.screening.survey import Survey

_MOST_LEFT_OUT, _MOST_CHANNELS = 3, 4
_REACH_S, _MOST_POINTS = 2.0, 1500


def largest_stretches(
    signals: Continuous, found: Survey, sizes: Sizes, findings: pd.DataFrame, breaks: Array
) -> pd.DataFrame:
    """A row per sample, with `excerpt`, `title`, `channel`, `sample` and `value`."""
    shown: list[tuple[str, list[int], int]] = []
    own = findings[findings["channel"].isin([ALL_CHANNELS, *found.names])]
    # The largest of each kind first, since three alike would say little.
    ranked = own.sort_values("size", ascending=False, kind="stable")
    ranked = ranked.iloc[
        np.argsort(ranked.groupby(ranked["reason"].str[:4]).cumcount(), kind="stable")
    ]
    kept, centres = sizes.size.copy(), found.windows[:, 1]
    for number, row in enumerate(ranked.itertuples()):
        rows = [found.names.index(row.channel)] if row.channel else slice(None)
        first, stop = np.searchsorted(centres, [row.start, row.stop])
        during = slice(None) if row.start == WHOLE else slice(max(first - 1, 0), stop + 1)
        if number < _MOST_LEFT_OUT:
            worst = np.arange(len(kept))[rows][sizes.size[rows, during].max(axis=1).argmax()]
            is_large = row.start == WHOLE or np.isfinite(row.size)
            at = centres[during][sizes.size[worst, during].argmax()] if is_large else row.start
            partner = row.reason.removeprefix("bridged with ").removeprefix("a copy of ")
            beside = [found.names.index(partner)] if partner in found.names else []
            shown.append((f"Left out: {row.reason}", [worst, *beside], at))
        kept[rows, during] = -1
    worst, window = np.unravel_index(kept.argmax(), kept.shape)
    if kept.max() > 0:
        shown.append((f"Largest kept: {kept.max():.1f} × usual", [int(worst)], centres[window]))
    traces = (_traces(signals, found, sizes, rows, at, breaks) for _, rows, at in shown)
    return stack([frame.assign(excerpt=n, title=shown[n][0]) for n, frame in enumerate(traces)])


def _traces(
    signals: Continuous, found: Survey, sizes: Sizes, rows: list[int], at: int, breaks: Array
) -> pd.DataFrame:
    window = min(int(np.searchsorted(found.windows[:, 1], at)), len(found.windows) - 1)
    rows = list(dict.fromkeys([*rows, *np.argsort(-sizes.size[:, window], kind="stable")]))
    names, reach = (
        [found.names[own] for own in rows[:_MOST_CHANNELS]],
        round(_REACH_S * signals.sfreq),
    )
    start = max(at - reach, breaks[breaks <= at].max(initial=0))
    stop = min(at + reach, breaks[breaks > at].min(initial=signals.n_samples))
    data = signals.read([signals.channels.index(name) for name in names], start, stop)
    samples = np.arange(start, stop)
    if (step := 2 * len(samples) // _MOST_POINTS) > 2:  # the extremes, which thinning would miss
        firsts = np.arange(0, len(samples), step)
        extremes = [pick.reduceat(data, firsts, axis=1) for pick in (np.minimum, np.maximum)]
        data, samples = (
            np.stack(extremes, axis=2).reshape(len(names), -1),
            samples[firsts].repeat(2),
        )
    columns = {"channel": np.repeat(names, len(samples)), "sample": np.tile(samples, len(names))}
    return pd.DataFrame(columns | {"value": data.ravel()})
