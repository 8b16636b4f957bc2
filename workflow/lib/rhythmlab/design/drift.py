"""Two conditions of one session, compared so that a slow drift cannot pass for an effect."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr

from rhythmlab.arrays import Array
from rhythmlab.errors import warn
from rhythmlab.methods.intervals import t_interval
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


def block_weights(is_first: pd.Series, blocks: pd.DataFrame) -> pd.Series:
    """Each trial's weight in its unit's `within_blocks` difference; NaN if the unit has none."""
    contrast = is_first - is_first.groupby([blocks[name] for name in blocks]).transform("mean")
    return contrast / (contrast**2).groupby(blocks["unit"]).transform("sum")


def warn_if_apart(who: str, first_times: Array, second_times: Array, consequence: str) -> None:
    n_first, n_second = len(first_times), len(second_times)
    if not (n_first and n_second):
        return
    error = math.sqrt((n_first + n_second + 1) / (12 * n_first * n_second))
    if abs(roc_area(first_times, second_times) - 0.5) > max(_APART, _ERRORS * error):
        warn(f"{who} come from different parts of the session. {consequence}")


@dataclass(frozen=True)
class BoutEffect:
    n_bouts: int
    difference: float = math.nan
    ci_low: float = math.nan
    ci_high: float = math.nan
    p: float = math.nan


def across_bouts(epochs: pd.DataFrame) -> BoutEffect:
    """The first condition less the second, with each unbroken bout of one as an observation.

    `epochs` has `session`, `time_s`, `is_first` and `value`. Each session gets its own level and
    its own straight drift, so one needs three bouts to say anything.
    """
    ordered = epochs.sort_values(["session", "time_s"], kind="stable")
    sides = ordered[["session", "is_first"]]
    by_bout = ordered.groupby((sides != sides.shift()).any(axis=1).cumsum())
    bouts = by_bout[["time_s", "is_first", "value"]].mean().assign(weight=by_bout.size() ** 0.5)
    rests = []
    for _, own in bouts.groupby(by_bout["session"].first()):
        if len(own) > 2:
            weights = own[["weight"]].to_numpy()
            trend = weights * np.vander(own["time_s"] - own["time_s"].mean(), 2)
            both = weights * own[["is_first", "value"]].to_numpy()
            rests.append(both - trend @ np.linalg.lstsq(trend, both)[0])
    n_bouts = sum(map(len, rests))
    if (freedom := n_bouts - 2 * len(rests) - 1) < 2:
        return BoutEffect(n_bouts)
    side, value = np.concatenate(rests).T
    difference = side @ value / (side @ side)
    error = np.sqrt(((value - difference * side) ** 2).sum() / freedom / (side @ side))
    p = 2 * stdtr(freedom, -abs(difference) / error) if error else math.nan
    return BoutEffect(n_bouts, difference, *t_interval(difference, error, freedom + 1), p)
