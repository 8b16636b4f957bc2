"""Locking and coupling as measures that can be compared over subjects."""

from collections.abc import Mapping, Sequence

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
    coupling = grid.rename(columns={"phase_hz": "freq_hz"}).assign(
        index_above_chance=grid["modulation_index"] - grid["chance_index"], source=grid["electrode"]
    )
    found = []
    for table, measure, items in (
        (
            locking.assign(source=locking.groupby(["unit", "lfp_electrode"]).ngroup()),
            "ppc_blocks",
            ["freq_hz"],
        ),
        (coupling, "index_above_chance", list(ITEMS)),
    ):
        if len(table := table.dropna(subset=measure)):
            table = table.merge(quality[["recording", "condition", "usable_s"]])
            measures = long_measures(table, items, {measure: "usable_s"}).assign(
                source=table["source"]
            )
            found.append(
                compare(measures, items, sheet, settings, streams, by_subject=_same_sources)
            )
    return stack(found).reindex(columns=list(dict.fromkeys([*ITEMS, *stack(found)])))


def _same_sources(
    name: str, sides: Sequence[pd.DataFrame], n_items: int
) -> tuple[list[pd.DataFrame], Mapping[str, Array]]:
    """Within a recording, a unit counts only if it is on both sides. One that falls silent would
    otherwise change the mean by its absence."""
    rows = pd.concat(sides, keys=range(len(sides)), names=["side", None]).reset_index("side")
    n_sides = rows.groupby("recording")["side"].transform("nunique")
    is_on_all = rows.groupby(["recording", "source", "item"])["side"].transform("size") == n_sides
    rows["weight"] = rows["weight"].to_numpy() * is_on_all.to_numpy()
    return plain_means(name, [own for _, own in rows.groupby("side")], n_items)
