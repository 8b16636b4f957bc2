"""The trials that the screening cost, and those that carry a recording's result."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.io.results import stacked
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.screening.losses import count_losses

_LEAST_CHANGE = {"n_events": 0.2, "mean_power_fom": 0.3}


def trials_lost(analyses: Analyses) -> pd.DataFrame:
    trials = stacked(analyses, "selection").dropna(subset="lost")
    part = trials["label"].map({1: "label 1", 0: "label 0"}).fillna("")
    return count_losses(trials.assign(part=part))


def influential_trials(all_trials: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """With one condition or none, the estimate is the plain mean."""
    for recording, trials in all_trials.groupby("recording", sort=False):
        has_both = trials["label"].nunique() == 2
        if has_both:
            is_on_side = np.column_stack([trials["label"] == 1, trials["label"] == 0])
        else:
            is_on_side = np.ones((len(trials), 1), bool)
        units = Units(recording, "trial {}", trials["trial"].tolist())
        for feature, least_change in _LEAST_CHANGE.items():
            values = trials[[feature]].to_numpy(float)
            terms = np.stack([is_on_side * values, is_on_side], axis=1)
            name = f"the difference in {feature}" if has_both else f"the mean {feature}"
            yield from check_influence(name, units, terms, _difference, least_change)


def _difference(sums: Array) -> Array:
    """The first side's mean, less that of any second."""
    means = sums[:, 0] / sums[:, 1]
    return np.asarray(means[:, 0] - means[:, 1:].sum(axis=1))
