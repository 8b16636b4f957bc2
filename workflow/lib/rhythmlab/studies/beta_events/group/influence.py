"""Whether a few trials carry a recording's difference between the conditions."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.screening.influence import check_influence

_LEAST_CHANGE = {"n_events": 0.2, "mean_power_fom": 0.3}


def carrying_trials(trials: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """With one condition or none, the estimate is the plain mean."""
    for recording, own in trials.groupby("recording", sort=False):
        has_both = own["label"].nunique() == 2
        sides = np.column_stack(
            [own["label"] == 1, own["label"] == 0] if has_both else [own["trial"] >= 0]
        )
        names = ("trial {}", own["trial"].tolist())
        for feature, least_change in _LEAST_CHANGE.items():
            terms = np.stack([sides * own[[feature]].to_numpy(float), sides], axis=1)
            name = f"the difference in {feature}" if has_both else f"the mean {feature}"
            yield from check_influence(recording, name, names, terms, _difference, least_change)


def _difference(sums: Array) -> Array:
    means = sums[:, 0] / sums[:, 1]
    return np.asarray(means[:, 0] - means[:, 1:].sum(axis=1))
