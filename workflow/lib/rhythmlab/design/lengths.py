"""Sides of unequal length, made alike where a low coherence is compared."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.design.comparisons import comparisons_spec, subject_means
from rhythmlab.errors import warn
from rhythmlab.io.results import TableSpec

SHARES = 2 ** (-np.arange(25) / 4)
"""Of a recording's epochs, for comparing it with a shorter one."""
_UNEQUAL = 1.5
_SKEWED_BELOW = 10
"""Epochs × coherence. Below this an estimate is skewed, which no correction of its mean mends."""


def spec_with_lengths(items: Mapping[str, str]) -> TableSpec:
    return comparisons_spec(items).with_columns(
        ["n_epochs_compared"],
        "Where coherence is low and one side is much longer, the epochs that its subjects were "
        "cut to for this row; else n/a",
    )


def alike_in_length(
    shortened: Array, name: str, sides: Sequence[pd.DataFrame], n_items: int
) -> tuple[list[pd.DataFrame], Mapping[str, Array]]:
    """Each side by subject. Where unequal skew would mislead a test, the longer one is cut.

    `shortened` has each row of the measures over `SHARES` of its epochs.
    """
    whole = [subject_means(rows, rows["value"].to_numpy(), n_items) for rows in sides]
    means = [of_side for of_side, _ in whole]
    n_epochs = [totals for _, totals in whole]
    usual = np.array([totals.median() for totals in n_epochs])  # sides × items
    shorter = usual.min(axis=0)
    coherence = pd.concat(means).mean().to_numpy()
    is_cut = (usual.max(axis=0) > _UNEQUAL * shorter) & (shorter * coherence < _SKEWED_BELOW)
    if is_cut.any():
        warn(
            f"{name}: the sides differ in length, so {is_cut.sum()} of {n_items} rows, "
            "where coherence is low, are compared on equal numbers of epochs (n_epochs_compared)."
        )
        for side, (rows, totals) in enumerate(zip(sides, n_epochs, strict=True)):
            subject = totals.index.get_indexer(rows["subject"])
            shares = (shorter / totals).to_numpy()[subject, rows["item"]]
            steps = np.log(np.nan_to_num(shares, nan=1)) / np.log(SHARES[1])
            nearest = np.rint(steps).astype(int).clip(0, len(SHARES) - 1)
            cut, _ = subject_means(rows, shortened[rows.index, nearest], n_items)
            is_longer = is_cut & (usual[side] > shorter)
            means[side].loc[:, is_longer] = cut.loc[:, is_longer]
    return means, {"n_epochs_compared": np.where(is_cut, shorter, np.nan)}
