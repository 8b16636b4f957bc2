"""A study's measures on their way to the comparisons, and those as rows of statistics.tsv."""

from collections.abc import Iterable, Iterator, Mapping

import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.design.columns import has_design
from rhythmlab.design.comparisons import compare, strongest_rows
from rhythmlab.io.results import stack
from rhythmlab.report.statistics import Statistic
from rhythmlab.report.words import item_words
from rhythmlab.settings import Design


def long_measures(
    table: pd.DataFrame, items: Iterable[str], weights: Mapping[str, str]
) -> pd.DataFrame:
    """From a table with `recording` and `condition`, given each measure's column of weights."""
    keys = table[["recording", "condition", *items]].rename(columns={"condition": "part"})
    return stack(
        [
            keys.assign(measure=name, value=table[name], weight=table[weight])
            for name, weight in weights.items()
        ]
    )


def strongest_differences(
    table: pd.DataFrame, items: Iterable[str], unnamed: str = ""
) -> Iterator[Statistic]:
    """A row for each contrast and measure. The measure `unnamed` stays out of the row's name."""
    for _, best in strongest_rows(table).iterrows():
        measure = "" if best["measure"] == unnamed else f".{best['measure']}"
        texts = [item_words(item, best[item]) for item in items]
        where = "".join(f", {text}" for text in texts if text)
        yield Statistic(
            f"{best['contrast']}{measure}.strongest_difference",
            f"{best['measure']}{where}, which has the largest |t|; n counts subjects",
            best["difference"],
            best["n"],
            p=best["p_corrected"],
            test=best["test"],
            origin="added",
        )


def compare_as_designed(
    measures: pd.DataFrame,
    items: Iterable[str],
    sheet: pd.DataFrame,
    settings: Design,
    streams: Streams,
) -> pd.DataFrame:
    """For a paper's experiment, whose own stages compare the conditions within a recording."""
    if not has_design(sheet.to_dict("records"), settings):
        measures = measures[:0]
    return compare(measures, items, sheet, settings, streams, of_parts=False)
