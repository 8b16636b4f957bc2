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
_FEWEST_TO_JUDGE, _FEWEST_FOR_MEDIAN = 6, 3
_ODD_AMPLITUDE_RATIO = 5


def warnings_of(
    sheet: Iterable[Mapping[str, str]], messages: Iterable[str]
) -> dict[str, list[str]]:
    """By recording, those that begin with its id or one of its files, without that beginning."""
    found: dict[str, list[str]] = {}
    owners: dict[str, list[str]] = {}
    for row in sheet:
        found[row["recording"]] = []
        for name in {row.get(key) for key in ("recording", "path", "events", "spikes")}:
            owners.setdefault(name or "", []).append(row["recording"])
    for source, _, text in (message.partition(": ") for message in messages):
        for name in owners.get(source, []):
            found[name].append(text[:1].upper() + text[1:] if text[:2].islower() else text)
    return found


def recording_rows(
    table: Callable[[str], pd.DataFrame],
    measures: Sequence[Sequence[str]],
    warnings: Mapping[str, Sequence[str]],
) -> list[dict[str, Any]]:
    """Each has its `name`, its `cells` by heading, and in `odd` why any of those stands out."""
    sheet, screening = (table(name).set_index("recording") for name in ("recordings", "screening"))
    losses = table("losses").groupby("recording")[["n_lost", "n_found"]].sum().reindex(sheet.index)
    cells = sheet.filter(["subject", "group", "condition"]).rename(columns=str.capitalize)
    cells = cells.loc[:, (cells != "").any() & cells.ne(sheet.index, axis=0).any()]
    means = (
        pd.DataFrame(
            {
                label: (own := table(name))[column]
                .astype(float)
                .abs()
                .groupby(own["recording"])
                .mean()
                for name, column, label in measures
            }
        )
        .reindex(sheet.index)
        .dropna(axis=1, how="all")
    )
    units = screening["amplitude_unit"]
    amplitude = "Amplitude" + f" ({units.iloc[0]})" * (units.nunique() == 1 and bool(units.iloc[0]))
    in_unit = screening["amplitude"].groupby(units)
    gains = screening["amplitude"] / in_unit.transform("median")
    gains = gains.where(in_unit.transform("count") >= _FEWEST_FOR_MEDIAN)
    cells = cells.join(means).assign(
        **{
            LOST: (100 * losses["n_lost"] / losses["n_found"])
            .astype(float)
            .fillna(screening["lost_percent"]),
            "Channels left out": screening["channels_left_out"],
            amplitude: screening["amplitude"],
            "Warnings": pd.Series({name: len(own) for name, own in warnings.items()}),
        }
    )
    deviations = _deviations(means, sheet)
    kinds = by_kind(
        f"{number}: {text}" for number, own in enumerate(warnings.values()) for text in own
    )
    rare = {text.partition(": ")[2] for own in kinds if len(own) <= len(sheet) / 10 for text in own}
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
