"""Means over subjects, for each group and condition."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from rhythmlab.design.contrasts import with_design
from rhythmlab.preparation.spans import WHOLE_RECORDING


def with_cells(table: pd.DataFrame, sheet: pd.DataFrame) -> pd.DataFrame:
    """A table with `recording` and maybe `condition`, with each row's `subject` and its `cell`.

    That names the group and the conditions, as in `patient, off`.
    """
    designed = with_design(table[["recording"]].assign(part=table.get("condition", "")), sheet)
    keys = designed[["group", "condition", "part"]]
    names = [
        ", ".join(filter(None, row)) or WHOLE_RECORDING for row in keys.drop_duplicates().to_numpy()
    ]
    cells = np.array(names, dtype=object)[keys.groupby(list(keys), sort=False).ngroup()]
    return table.reset_index(drop=True).assign(subject=designed["subject"], cell=cells)


def by_subject(table: pd.DataFrame, keys: Sequence[str], value: str, weight: str) -> pd.Series:
    """Of a table from `with_cells`: the weighted mean for each cell, subject and those keys."""
    weights = table[weight].where(table[value].notna(), 0)
    terms = pd.DataFrame({"weighted": table[value] * weights, "weight": weights})
    totals = terms.groupby([table[key] for key in ("cell", "subject", *keys)], sort=False).sum()
    return (totals["weighted"] / totals["weight"].where(totals["weight"] > 0)).rename(value)


def cell_means(table: pd.DataFrame, key: str, value: str, weight: str) -> pd.DataFrame:
    """Each `key` × cells: the mean over subjects."""
    means = by_subject(table, [key], value, weight).groupby([key, "cell"], sort=False).mean()
    return means.unstack().reindex(table[key].unique(), columns=table["cell"].unique())
