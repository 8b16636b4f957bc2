"""Traces for the quality figure: the worst of what was left out, and the worst of what was kept."""

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.io.recording import Continuous
from rhythmlab.io.results import stack
from rhythmlab.screening.artefacts import Sizes
from rhythmlab.screening.findings import ALL_CHANNELS, WHOLE
from rhythmlab.screening.survey import Survey

_MOST_LEFT_OUT = 3
_MOST_CHANNELS = 4
_REACH_S = 2.0
_MOST_POINTS = 1500


def largest_stretches(
    signals: Continuous, survey: Survey, sizes: Sizes, findings: pd.DataFrame, breaks: Array
) -> pd.DataFrame:
    """A row per sample, with `excerpt`, `title`, `channel`, `sample` and `value`."""
    shown: list[tuple[str, list[int], int]] = []
    surveyed = findings[findings["channel"].isin([ALL_CHANNELS, *survey.names])]
    # The largest of each kind first, since three alike would say little.
    ranked = surveyed.sort_values("size", ascending=False, kind="stable")
    rank_in_kind = ranked.groupby(ranked["reason"].str[:4]).cumcount()
    ranked = ranked.iloc[np.argsort(rank_in_kind, kind="stable")]
    kept = sizes.size.copy()
    centres = survey.windows[:, 1]
    for number, row in enumerate(ranked.itertuples()):
        rows = [survey.names.index(row.channel)] if row.channel else slice(None)
        first, stop = np.searchsorted(centres, [row.start, row.stop])
        during = slice(None) if row.start == WHOLE else slice(max(first - 1, 0), stop + 1)
        if number < _MOST_LEFT_OUT:
            worst = np.arange(len(kept))[rows][sizes.size[rows, during].max(axis=1).argmax()]
            is_large = row.start == WHOLE or np.isfinite(row.size)
            sample = centres[during][sizes.size[worst, during].argmax()] if is_large else row.start
            partner = row.reason.removeprefix("bridged with ").removeprefix("a copy of ")
            beside = [survey.names.index(partner)] if partner in survey.names else []
            shown.append((f"Left out: {row.reason}", [worst, *beside], sample))
        kept[rows, during] = -1
    worst, window = np.unravel_index(kept.argmax(), kept.shape)
    if kept.max() > 0:
        shown.append((f"Largest kept: {kept.max():.1f} × usual", [int(worst)], centres[window]))
    excerpts = [
        _traces(signals, survey, sizes, channels, centre, breaks).assign(
            excerpt=number, title=title
        )
        for number, (title, channels, centre) in enumerate(shown)
    ]
    return stack(excerpts)


def _traces(
    signals: Continuous, survey: Survey, sizes: Sizes, rows: list[int], centre: int, breaks: Array
) -> pd.DataFrame:
    """The channels `rows` around the sample `centre`, and then those that are largest there."""
    window = min(int(np.searchsorted(survey.windows[:, 1], centre)), len(survey.windows) - 1)
    rows = list(dict.fromkeys([*rows, *np.argsort(-sizes.size[:, window], kind="stable")]))
    names = [survey.names[row] for row in rows[:_MOST_CHANNELS]]
    reach = round(_REACH_S * signals.sfreq)
    start = max(centre - reach, breaks[breaks <= centre].max(initial=0))
    stop = min(centre + reach, breaks[breaks > centre].min(initial=signals.n_samples))
    data = signals.read([signals.channels.index(name) for name in names], start, stop)
    samples = np.arange(start, stop)
    step = 2 * len(samples) // _MOST_POINTS
    if step > 2:  # keep the extremes, which thinning would miss
        firsts = np.arange(0, len(samples), step)
        extremes = [pick.reduceat(data, firsts, axis=1) for pick in (np.minimum, np.maximum)]
        data = np.stack(extremes, axis=2).reshape(len(names), -1)
        samples = samples[firsts].repeat(2)
    columns = {"channel": np.repeat(names, len(samples)), "sample": np.tile(samples, len(names))}
    return pd.DataFrame(columns | {"value": data.ravel()})
