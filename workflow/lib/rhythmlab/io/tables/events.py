"""The events table: `onset`, `duration` and `trial_type`, in seconds from the first sample."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError
from rhythmlab.io.tables.text_table import FALSE_WORDS, MISSING_NUMBERS, TRUE_WORDS, read_text_table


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


def read_events(
    path: Path, numbers: Sequence[str] = (), flags: Sequence[str] = (), texts: Sequence[str] = ()
) -> pd.DataFrame:
    """Events in order of onset, with those of the further columns named that are there.

    Flags come back as 1.0, 0.0 or NaN.
    """
    table = read_text_table(path, ["onset"], ["duration", "trial_type", *numbers, *flags, *texts])
    count = len(table.lines)
    if count == 0:
        raise InputError(f"{path}: has a header but no events. Add a row for each.")
    duration = table.numbers("duration") if "duration" in table.columns else [0.0] * count
    for row, value in enumerate(duration):
        if value < 0:
            raise table.error(row, f"the duration is {value:g}. It must be 0 or more.")
    labels = table.texts("trial_type") if "trial_type" in table.columns else [""] * count
    events = events_frame(
        table.numbers("onset", required=True), np.nan_to_num(duration).tolist(), labels
    )
    for column in numbers:
        if column in table.columns:
            events[column] = table.numbers(column)
    for column in flags:
        if column in table.columns:
            events[column] = np.array(table.flags(column), dtype=float)
    for column in texts:
        if column in table.columns:
            events[column] = table.texts(column)
    return events.sort_values("onset", kind="stable", ignore_index=True)


def is_bad_span(events: pd.DataFrame) -> pd.Series:
    """MNE's convention: a label that starts with BAD, in any case. Joins count too."""
    return events["trial_type"].str.casefold().str.startswith("bad") | is_join(events)


def is_join(events: pd.DataFrame) -> pd.Series:
    """Where the recording was paused or cut, as BrainVision, EEGLAB and MNE mark it."""
    marks = r"new segment(/.*)?|((bad|edge)[ _])?boundary|edge"
    return events["trial_type"].str.casefold().str.strip().str.fullmatch(marks)


def as_text(value: object) -> str:
    """A label from a binary file, as a table would spell it. NaN is empty."""
    if isinstance(value, bytes):
        return value.decode().strip()
    if isinstance(value, int | float | np.number | np.bool_):
        return "" if np.isnan(float(value)) else f"{float(value):.15g}"
    return str(value).strip()


def as_flag(value: object) -> float:
    text = as_text(value).casefold()
    if text not in TRUE_WORDS | FALSE_WORDS | MISSING_NUMBERS:
        raise ValueError(f"'{text}' should be 1 or 0")
    return np.nan if text in MISSING_NUMBERS else float(text in TRUE_WORDS)
