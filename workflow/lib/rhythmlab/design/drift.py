"""Two conditions of one session, compared so that a slow drift cannot pass for an effect."""

import math

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.methods.roc import roc_area

_APART, _ERRORS = 0.2, 3.3


def within_blocks(values: pd.Series, is_first: pd.Series, blocks: pd.DataFrame) -> pd.DataFrame:
    """By `unit`: the first condition's mean less the second's, and the ROC area between them.

    `blocks` has each trial's `unit`, and columns that tell its block. Only trials of one block are
    compared, and a block counts as n₁n₂/(n₁ + n₂), the inverse of its variance.
    """
    table = blocks.assign(value=values, first=is_first).dropna(subset="value")
    table["rank"] = table.groupby(list(blocks))["value"].rank()
    by_block = table.groupby(list(blocks))
    # Summed over a block, this gives its weight times the difference of the two means.
    contrast = table["first"] - by_block["first"].transform("mean")
    terms = pd.DataFrame(
        {
            "difference": contrast * table["value"],
            "detect_probability": contrast * table["rank"] / by_block["value"].transform("size"),
            "weight": contrast**2,
        }
    )
    sums = terms.groupby(table["unit"], sort=False).sum().query("weight > 0")
    means = sums.drop(columns="weight").div(sums["weight"], axis=0) + np.array([0, 0.5])
    return means.round(12)  # so that ties stay ties


def warn_if_apart(who: str, first_times: Array, second_times: Array, consequence: str) -> None:
    n_first, n_second = len(first_times), len(second_times)
    if not (n_first and n_second):
        return
    error = math.sqrt((n_first + n_second + 1) / (12 * n_first * n_second))
    if abs(roc_area(first_times, second_times) - 0.5) > max(_APART, _ERRORS * error):
        warn(f"{who} come from different parts of the session. {consequence}")
