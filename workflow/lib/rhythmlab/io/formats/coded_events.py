"""Events from a variable that holds a code at every sample."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.tables.events import as_text, events_frame


def events_from_codes(
    path: Path, codes: Array, names: Mapping[str, str], sfreq: float, results: Array | None
) -> pd.DataFrame:
    """An event for each run of a named code. With `results`, as in BCI2000, a run ends where a
    result appears, and is `correct` if that equals its code.
    """
    starts = np.flatnonzero(np.diff(codes, prepend=np.nan))
    stops, texts = np.r_[starts[1:], len(codes)], [as_text(code) for code in codes[starts]]
    if unnamed := set(texts) - set(names) - {"0"}:
        warn(
            f"{path}: the codes {listing(sorted(unnamed))} have no name in read.codes, and were "
            "ignored."
        )
    named = np.array([text in names for text in texts])
    starts, stops = starts[named], stops[named]
    correct = np.full(len(starts), np.nan)
    if results is not None:
        appears = np.flatnonzero((np.diff(results, prepend=0) != 0) & (results != 0))
        for index, next_start in enumerate(np.r_[starts[1:], len(codes)][: len(starts)]):
            within = appears[(appears > starts[index]) & (appears <= next_start)]
            if len(within):
                stops[index] = min(stops[index], within[0])
                correct[index] = results[within[0]] == codes[starts[index]]
    labels = [names[as_text(code)] for code in codes[starts]]
    events = events_frame((starts / sfreq).tolist(), ((stops - starts) / sfreq).tolist(), labels)
    return events if results is None else events.assign(correct=correct)
