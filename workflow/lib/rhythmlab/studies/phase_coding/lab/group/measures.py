"""Locking and coupling as measures that can be compared over subjects."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array, Streams
from rhythmlab.design.comparisons import compare, plain_means
from rhythmlab.io.results import stack
from rhythmlab.settings import Design
from rhythmlab.studies.compared import long_measures

ITEMS = {
    "freq_hz": "The frequency of locking, or of the slow phase",
    "amplitude_hz": "For coupling, the fast frequency",
}


def compare_measures(
    locking: pd.DataFrame,
    grid: pd.DataFrame,
    quality: pd.DataFrame,
    sheet: pd.DataFrame,
    settings: Design,
    streams: Streams,
) -> pd.DataFrame:
    """A subject's value is the mean over its units, or its electrodes, weighted by their time."""
    pairs = locking.assign(source=locking.groupby(["unit", "lfp_electrode"]).ngroup())
    coupling = grid.rename(columns={"phase_hz": "freq_hz"}).assign(
        index_above_chance=grid["modulation_index"] - grid["chance_index"], source=grid["electrode"]
    )
    comparisons = []
    for table, measure, items in (
        (pairs, "ppc_blocks", ["freq_hz"]),
        (coupling, "index_above_chance", list(ITEMS)),
    ):
        measured = table.dropna(subset=measure)
        if measured.empty:
            continue
        measured = measured.merge(quality[["recording", "condition", "usable_s"]])
        measures = long_measures(measured, items, {measure: "usable_s"})
        measures = measures.assign(source=measured["source"])
        comparisons.append(
            compare(measures, items, sheet, settings, streams, by_subject=_same_sources)
        )
    stacked = stack(comparisons)
    others = [column for column in stacked if column not in ITEMS]
    return stacked.reindex(columns=[*ITEMS, *others])


def _same_sources(
    name: str, sides: Sequence[pd.DataFrame], n_items: int
) -> tuple[list[pd.DataFrame], Mapping[str, Array]]:
    """Within a recording, a unit counts only if it is on both sides. One that falls silent would
    otherwise change the mean by its absence."""
    rows = pd.concat(sides, keys=range(len(sides)), names=["side", None]).reset_index("side")
    n_sides = rows.groupby("recording")["side"].transform("nunique")
    is_on_all = rows.groupby(["recording", "source", "item"])["side"].transform("size") == n_sides
    rows["weight"] = np.where(is_on_all, rows["weight"], 0.0)
    return plain_means(name, [of_side for _, of_side in rows.groupby("side")], n_items)
