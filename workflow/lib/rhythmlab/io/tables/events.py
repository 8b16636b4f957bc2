"""The events table: `onset`, `duration` and `trial_type`, in seconds from the first sample."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pandas as pd

from rhythmlab.errors import warn
from rhythmlab.io.tables.text_table import (
    FALSE_WORDS,
    MISSING_NUMBERS,
    TRUE_WORDS,
    TextTable,
    read_text_table,
)

JOIN_LABEL = "BAD boundary"
LONGEST_MARKER_S = 0.1
"""A shorter event marks an instant: its length is only that of a pulse or a sample."""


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


def in_order(*tables: pd.DataFrame) -> pd.DataFrame:
    """Several tables of events as one."""
    filled = [table for table in tables if len(table)] or tables[:1]
    return pd.concat(filled).sort_values("onset", kind="stable", ignore_index=True)


def read_events(
    path: Path,
    numbers: Sequence[str] = (),
    flags: Sequence[str] = (),
    texts: Sequence[str] = (),
    renamed: Mapping[str, str] = MappingProxyType({}),
) -> pd.DataFrame:
    """Events in order of onset, with those of the further columns named that are there.

    Flags come back as 1.0, 0.0 or NaN. `renamed` has the table's own name for some columns.
    """
    known = ["duration", "trial_type", "value", *numbers, *flags, *texts]
    table = read_text_table(path, ["onset"] if "onset" not in renamed else [], known, renamed)
    count = len(table.lines)
    duration = table.numbers("duration") if "duration" in table.columns else [0.0] * count
    for row, value in enumerate(duration):
        if value < 0:
            raise table.error(row, f"the duration is {value:g}. It must be 0 or more.")
    if "" in table.columns["onset"]:
        row = table.columns["onset"].index("")
        raise table.error(row, "the onset is empty. Write it, or n/a if it is unknown.")
    labels = _labels(table, is_stated="trial_type" in renamed)
    events = events_frame(table.numbers("onset"), np.nan_to_num(duration).tolist(), labels)
    for column in numbers:
        if column in table.columns:
            events[column] = table.numbers(column)
    for column in flags:
        if column in table.columns:
            events[column] = np.array(table.flags(column), dtype=float)
    for column in texts:
        if column in table.columns:
            events[column] = table.texts(column)
    if n_unknown := events["onset"].isna().sum():
        warn(f"{path}: {n_unknown} of {count} events have no onset, and were left out.")
    return in_order(events.dropna(subset="onset"))


def _labels(table: TextTable, *, is_stated: bool) -> list[str]:
    """BIDS lets `value` hold the labels."""
    blank = [""] * len(table.lines)
    labels = table.texts("trial_type") if "trial_type" in table.columns else blank
    values = table.texts("value") if "value" in table.columns else blank
    if is_stated:
        return labels
    if any(values) and not any(labels):
        warn(f"{table.path}: has no trial_type, so its `value` column labels the events.")
        return values
    if len(set(labels)) == 1 and len(set(values)) > 1:
        warn(
            f"{table.path}: every trial_type is '{labels[0]}', but `value` varies. If that holds "
            "the conditions, set read.columns to {trial_type: value}."
        )
    return labels


def is_marker(events: pd.DataFrame) -> pd.Series:
    return events["duration"] <= LONGEST_MARKER_S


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
        return value.decode(errors="replace").strip()
    if isinstance(value, int | float | np.number | np.bool_):
        return "" if np.isnan(float(value)) else f"{float(value):.15g}"
    return str(value).strip()


def as_flag(value: object) -> float:
    text = as_text(value).casefold()
    if text not in TRUE_WORDS | FALSE_WORDS | MISSING_NUMBERS:
        raise ValueError(f"'{text}' should be 1 or 0")
    return np.nan if text in MISSING_NUMBERS else float(text in TRUE_WORDS)
