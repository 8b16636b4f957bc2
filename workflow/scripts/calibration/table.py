"""Gather the studies' simulated experiments into the two tables of the calibration."""

import pandas as pd

from rhythmlab.io.results import DATA_COLUMN, Bundle, TableSpec, write_table
from rhythmlab.job import current_job
from rhythmlab.methods.intervals import binomial_interval, binomial_p

# Strict, since among dozens of sound tests a few would exceed their level by chance.
_FLAG_BELOW_P = 0.001
_ENDS = {"ci_low": "Lower end of its exact 95% binomial interval", "ci_high": "Upper end"}
FALSE_POSITIVES = TableSpec(
    "false_positives",
    "How often each test rejects a true null, and each interval misses the true value.",
    {
        "study": "The study's name",
        "test": "The test or interval",
        "origin": "`paper` if the paper does this, `added` if it is ours",
        "alpha": "The rate that it promises",
        "runs": "Simulated experiments",
        "rate": "The share that it got wrong; an interval's coverage is 1 minus this",
        **_ENDS,
        "kind": "`test` or `interval`",
        "too_high": f"Whether the rate exceeds alpha with a binomial p under {_FLAG_BELOW_P}",
        "use_instead": "The valid test that stands beside it",
        "null_data": "What was simulated, in the null under which it did worst",
        "n_nulls": "The nulls that it faced",
        **DATA_COLUMN,
    },
)
POWER = TableSpec(
    "power",
    "The chance of finding each study's main effect at p ≤ 0.05.",
    {
        "study": "The study's name",
        "test": "The claim and its test",
        "effect_name": "What `effect` is",
        "effect": "The planted size of the effect",
        "size_name": "What `size` counts",
        "size": "The size of the experiment",
        "runs": "Simulated experiments",
        "rate": "The share that found the effect",
        **_ENDS,
        "model": "What else was assumed",
        **DATA_COLUMN,
    },
)


job = current_job()
table = pd.concat([Bundle(path)["counts"] for path in job.inputs], ignore_index=True)
count, runs = table["count"].to_numpy(), table["runs"].to_numpy()
low, high = binomial_interval(count, runs)
table = table.assign(rate=count / runs, ci_low=low, ci_high=high, data="simulated")
spec = POWER if job.outputs[0].stem == POWER.name else FALSE_POSITIVES
if spec is FALSE_POSITIVES:
    table["too_high"] = binomial_p(count, runs, table["alpha"].to_numpy()) < _FLAG_BELOW_P
    by_test = table.groupby(["study", "test"], sort=False)["rate"]
    table = table.assign(n_nulls=by_test.transform("size")).loc[by_test.idxmax()]
write_table(job.outputs[0], table, spec)
