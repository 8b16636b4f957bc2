"""The calibration's tables, from the counts of every scenario."""

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.intervals import binomial_interval, binomial_p
from rhythmlab.scenarios import ALPHA

# Strict, since among hundreds of sound tests a few would exceed their level by chance.
_FLAG_BELOW_P = 0.001
_STUDY = {"study": "The study's name"}
_ENDS = {"ci_low": "Lower end of its 95% binomial interval", "ci_high": "Upper end"}
_TEST = {
    **_STUDY,
    "test": "The test or interval",
    "origin": "`paper` if the paper does this, `added` if it is ours",
}
_DATA = {"data": "`simulated`, or `recorded` for real recordings with the effect destroyed"}
_RATES = {
    **_TEST,
    "alpha": "The rate that it promises",
    "runs": "Experiments",
    "rate": "The share that it got wrong; an interval's coverage is 1 minus this",
    **_ENDS,
    "kind": "`test` or `interval`",
    "too_high": f"Whether the rate exceeds alpha with a binomial p under {_FLAG_BELOW_P}",
    "use_instead": "The valid test that stands beside it",
    "null_data": "The experiment",
    "n_tests": "How many such tests or intervals the experiments gave",
    "n_effective": "How many independent ones those are worth",
    **_DATA,
}
FALSE_POSITIVES = TableSpec(
    "false_positives",
    "How often each test rejects a true null, and each interval misses, under its worst null.",
    {**_RATES, "n_nulls": "The nulls that it faced"},
)
BY_NULL = TableSpec("false_positives_by_null", "The same under each of its nulls.", _RATES)
VERDICTS = TableSpec(
    "false_verdicts",
    "How often each claim is `reproduced` where it is not true, under its worst null.",
    {
        **_STUDY,
        "id": "The claim's id",
        "noise_passes": "Whether the ledger warns that noise alone can meet it",
        "runs": "Experiments",
        "rate": "The share that reproduced it",
        **_ENDS,
        "too_high": f"Whether that exceeds 5% with a binomial p under {_FLAG_BELOW_P}",
        "null_data": "The experiment",
        "n_nulls": "The nulls that it faced",
        **_DATA,
    },
)
DETECTIONS = TableSpec(
    "power_of_tests",
    "How often our tests, and those that they stand beside, find the same planted effect.",
    {
        **_TEST,
        "use_instead": "The valid test that stands beside it",
        "runs": "Experiments",
        "rate": "The share that found the effect",
        **_ENDS,
        "model": "The experiment",
        **_DATA,
    },
)
POWER = TableSpec(
    "power",
    "The chance of finding each study's main effect at p ≤ 0.05.",
    {
        **_STUDY,
        "test": "The claim and its test",
        "effect_name": "What `effect` is",
        "effect": "The planted size of the effect",
        "size_name": "What `size` counts",
        "size": "The size of the experiment",
        "runs": "Simulated experiments",
        "rate": "The share that found the effect",
        **_ENDS,
        "model": "What else was assumed",
        **_DATA,
    },
)


def with_rates(counts: pd.DataFrame) -> pd.DataFrame:
    """Add each count's rate with its interval, and whether it exceeds what was promised."""
    count = counts["count"].to_numpy()
    n = counts.get("n_effective", counts["runs"]).to_numpy()
    low, high = binomial_interval(count, n)
    too_high = binomial_p(count, n, np.asarray(counts.get("alpha", ALPHA))) < _FLAG_BELOW_P
    return counts.assign(
        rate=count / np.where(n > 0, n, np.nan), ci_low=low, ci_high=high, too_high=too_high
    )


def worst(rates: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """For each, the null with the highest rate, among those that are too high if any is."""
    measured = rates.dropna(subset="rate").reset_index(drop=True)
    # A rate is at most 1, so one that is too high outranks all that are not.
    badness = measured["rate"] + measured["too_high"]
    by_key = badness.groupby([measured[name] for name in key], sort=False)
    return measured.assign(n_nulls=by_key.transform("size")).loc[by_key.idxmax()]
