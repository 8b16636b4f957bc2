"""A row for each recording, with what makes any of them stand out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.report.statistics import plain_number
from rhythmlab.report.warning_kinds import by_kind

LOST = "Lost (%)"
_MUCH_LOST_PERCENT = 20
_ODD_DEVIATIONS = 3.5
"""In robust standard deviations from the median (Iglewicz & Hoaglin 1993)."""
_FEWEST_TO_JUDGE = 6
_FEWEST_FOR_MEDIAN = 3
_ODD_AMPLITUDE_RATIO = 5


def warnings_of(
    sheet: Iterable[Mapping[str, str]], messages: Iterable[str]
) -> dict[str, list[str]]:
    """By recording, those that begin with its id or one of its files, without that beginning."""
    by_recording: dict[str, list[str]] = {}
    owners: dict[str, list[str]] = {}
    for row in sheet:
        by_recording[row["recording"]] = []
        for name in {row.get(key) for key in ("recording", "path", "events", "spikes")}:
            owners.setdefault(name or "", []).append(row["recording"])
    for message in messages:
        source, _, text = message.partition(": ")
        for name in owners.get(source, []):
            by_recording[name].append(text[:1].upper() + text[1:] if text[:2].islower() else text)
    return by_recording


def recording_rows(
    table: Callable[[str], pd.DataFrame],
    measures: Sequence[Sequence[str]],
    warnings: Mapping[str, Sequence[str]],
) -> list[dict[str, Any]]:
    """Each has its `name`, its `cells` by heading, and in `odd` why any of those stands out."""
    sheet = table("recordings").set_index("recording")
    screening = table("screening").set_index("recording")
    losses = table("losses").groupby("recording")[["n_lost", "n_found"]].sum().reindex(sheet.index)
    cells = sheet.filter(["subject", "group", "condition"]).rename(columns=str.capitalize)
    # A column that is empty, or only repeats the recordings' names, says nothing.
    cells = cells.loc[:, (cells != "").any() & cells.ne(sheet.index, axis=0).any()]
    means = _mean_sizes(table, measures).reindex(sheet.index).dropna(axis=1, how="all")
    units = screening["amplitude_unit"]
    has_one_unit = units.nunique() == 1 and units.iloc[0]
    amplitude = f"Amplitude ({units.iloc[0]})" if has_one_unit else "Amplitude"
    in_unit = screening["amplitude"].groupby(units)
    gains = screening["amplitude"] / in_unit.transform("median")
    gains = gains.where(in_unit.transform("count") >= _FEWEST_FOR_MEDIAN)
    lost_percent = (100 * losses["n_lost"] / losses["n_found"]).astype(float)
    cells = cells.join(means).assign(
        **{
            LOST: lost_percent.fillna(screening["lost_percent"]),
            "Channels left out": screening["channels_left_out"],
            amplitude: screening["amplitude"],
            "Warnings": pd.Series({name: len(texts) for name, texts in warnings.items()}),
        }
    )
    deviations = _deviations(means, sheet)
    rare = _rare_warnings(warnings, len(sheet))
    rows = []
    for name, row in cells.iterrows():
        odd = {
            label: f"{label} is {plain_number(row[label])}, far from its peers'"
            for label, size in deviations.loc[name].items()
            if abs(size) > _ODD_DEVIATIONS
        }
        if gains[name] > _ODD_AMPLITUDE_RATIO or gains[name] < 1 / _ODD_AMPLITUDE_RATIO:
            odd[amplitude] = f"has {plain_number(gains[name])} times the others' amplitude"
        if row[LOST] > _MUCH_LOST_PERCENT:
            odd[LOST] = f"lost {row[LOST]:.0f}% of its data"
        # In a grid or a dense cap, every recording may lack some.
        if row["Channels left out"] and (cells["Channels left out"] != "").mean() <= 0.5:
            odd["Channels left out"] = f"lost the channels {row['Channels left out']}"
        if rare.intersection(warnings[name]):
            odd["Warnings"] = "has a warning that few others have"
        rows.append({"name": name, "cells": row.to_dict(), "odd": odd})
    return rows


def _mean_sizes(
    table: Callable[[str], pd.DataFrame], measures: Sequence[Sequence[str]]
) -> pd.DataFrame:
    """Recordings × measures: the mean absolute value. A measure is a table, column and label."""
    means = {}
    for name, column, label in measures:
        rows = table(name)
        means[label] = rows[column].astype(float).abs().groupby(rows["recording"]).mean()
    return pd.DataFrame(means)


def _rare_warnings(warnings: Mapping[str, Sequence[str]], n_recordings: int) -> set[str]:
    """Those of a kind that at most a tenth of the recordings have."""
    # The number keeps the same text from two recordings apart.
    numbered = [
        f"{number}: {text}" for number, texts in enumerate(warnings.values()) for text in texts
    ]
    rare_kinds = [kind for kind in by_kind(numbered) if len(kind) <= n_recordings / 10]
    return {message.partition(": ")[2] for kind in rare_kinds for message in kind}


def _deviations(means: pd.DataFrame, sheet: pd.DataFrame) -> pd.DataFrame:
    """From the recordings of the same group and condition, or from all if those are few."""
    cells = [sheet["group"], sheet["condition"]]
    counts = means.groupby(cells).transform("count")
    centre = means.groupby(cells).transform("median")
    centre = centre.where(counts >= _FEWEST_FOR_MEDIAN, means.median(), axis=1)
    off = means - centre
    # The recording that is a small cell's median says nothing of the spread.
    pooled = off.abs().where(off != 0).median()
    typical = off.abs().groupby(cells).transform("median")
    typical = typical.where(counts >= _FEWEST_TO_JUDGE, pooled, axis=1)
    # With few recordings the spread is rough, so a fifth of the usual value is never odd.
    spread = np.maximum(1.4826 * typical, centre.abs() / 5 / _ODD_DEVIATIONS)
    return (off / spread).loc[:, means.count() >= _FEWEST_TO_JUDGE]
