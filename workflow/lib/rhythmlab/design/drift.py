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

# Conditions lie apart in time if the ROC area between their times is this far from a half, and
# this many standard errors.
_APART = 0.2
_ERRORS = 3.3
_TREND_DEGREE = 3


def within_blocks(values: pd.Series, is_first: pd.Series, blocks: pd.DataFrame) -> pd.DataFrame:
    """By `unit`: the first condition's mean less the second's, and the ROC area between them.

    `blocks` is as for `block_weights`.
    """
    known = values.notna().to_numpy()
    values = values[known]
    blocks = blocks[known]
    weights = block_weights(is_first[known], blocks)
    by_run = values.groupby(_runs(blocks))
    # The mean ranks of two samples differ by their ROC area less a half.
    ranks = by_run.rank() / by_run.transform("size")
    terms = pd.DataFrame({"difference": weights * values, "detect_probability": weights * ranks})
    means = terms.groupby(blocks["unit"], sort=False).sum(min_count=1).dropna()
    areas = (0.5 + means["detect_probability"]).clip(0, 1)
    return means.assign(detect_probability=areas).round(12)  # so that ties stay ties


def block_weights(is_first: pd.Series, blocks: pd.DataFrame) -> pd.Series:
    """Each trial's weight in its unit's difference between conditions; NaN if the unit has none.

    `blocks` has each trial's `unit`, its `block` and its place, `trial`. Trials that differ in any
    further column are never compared. A block counts as n₁n₂/(n₁ + n₂), the inverse of its
    variance.
    """
    runs = _runs(blocks)
    first = is_first.astype(float)
    contrast = (first - first.groupby([runs, blocks["block"]]).transform("mean")).to_numpy()
    # If one condition always opens a block, the drift inside the blocks would still add up.
    rest = pd.Series(_without_trend(contrast, blocks, runs), blocks.index)
    total = (rest * first).groupby(blocks["unit"]).transform("sum")
    return rest / total.where(total > 1e-9)


def _runs(blocks: pd.DataFrame) -> Array:
    """A number for each set of trials that may be compared."""
    return np.asarray(blocks.groupby(list(blocks.columns.difference(["block", "trial"]))).ngroup())


def _without_trend(values: Array, blocks: pd.DataFrame, runs: Array) -> Array:
    """Less each run's polynomial in `trial`, whose degree stays under its number of blocks."""

    def project(what: Array, onto: Array) -> Array:
        size = np.bincount(runs, onto**2)
        return np.asarray(onto * (np.bincount(runs, what * onto) / size.clip(1e-12))[runs])

    n_blocks = blocks["block"].groupby(runs).transform("nunique").to_numpy()
    place = blocks["trial"].to_numpy(float)
    basis = [np.ones(len(runs))]
    for degree in range(1, _TREND_DEGREE + 1):  # Gram–Schmidt, within each run
        term = np.where(degree < n_blocks, basis[-1] * place, 0)
        for lower in basis:
            term = term - project(term, lower)
        basis.append(term)
        values = values - project(values, term)
    return values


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
    residuals = []
    for _, of_session in bouts.groupby(by_bout["session"].first()):
        if len(of_session) > 2:
            weights = of_session[["weight"]].to_numpy()
            trend = weights * np.vander(of_session["time_s"] - of_session["time_s"].mean(), 2)
            both = weights * of_session[["is_first", "value"]].to_numpy()
            residuals.append(both - trend @ np.linalg.lstsq(trend, both)[0])
    n_bouts = sum(map(len, residuals))
    freedom = n_bouts - 2 * len(residuals) - 1  # a level and a slope a session, and the effect
    if freedom < 2:
        return BoutEffect(n_bouts)
    side, value = np.concatenate(residuals).T
    difference = side @ value / (side @ side)
    error = np.sqrt(((value - difference * side) ** 2).sum() / freedom / (side @ side))
    p = 2 * stdtr(freedom, -abs(difference) / error) if error else math.nan
    return BoutEffect(n_bouts, difference, *t_interval(difference, error, freedom + 1), p)
