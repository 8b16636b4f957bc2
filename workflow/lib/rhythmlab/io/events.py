"""The events table: `onset`, `duration` and `trial_type`, in seconds from the first sample."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.io.text_table import read_text_table


def events_frame(
    onset: Sequence[float] = (), duration: Sequence[float] = (), trial_type: Sequence[str] = ()
) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "onset": np.asarray(onset, dtype=float),
            "duration": np.asarray(duration, dtype=float),
            "trial_type": pd.Series([str(label) for label in trial_type], dtype=str),
        }
    )


def read_events(path: Path, numbers: Sequence[str] = (), flags: Sequence[str] = ()) -> pd.DataFrame:
    """Events in order of onset, with those of the `numbers` and `flags` columns that are there.

    Flags come back as 1.0, 0.0 or NaN.
    """
    table = read_text_table(path, ["onset"], ["duration", "trial_type", *numbers, *flags])
    count = len(table.lines)
    if count == 0:
        raise InputError(f"{path}: has a header but no events. Add a row for each.")
    duration = table.numbers("duration") if "duration" in table.columns else [0.0] * count
    for row, value in enumerate(duration):
        if value < 0:
            raise table.error(row, f"the duration is {value:g}. It must be 0 or more.")
    labels = table.columns.get("trial_type", [""] * count)
    events = events_frame(
        table.numbers("onset", required=True),
        np.nan_to_num(duration).tolist(),
        ["" if label.casefold() == "n/a" else label for label in labels],
    )
    for column in numbers:
        if column in table.columns:
            events[column] = table.numbers(column)
    for column in flags:
        if column in table.columns:
            events[column] = np.array(table.flags(column), dtype=float)
    return events.sort_values("onset", kind="stable", ignore_index=True)


def is_bad_span(events: pd.DataFrame) -> pd.Series:
    """MNE's convention: a label that starts with BAD, in any case."""
    return events["trial_type"].str.casefold().str.startswith("bad")
