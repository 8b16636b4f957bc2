"""Whether a few epochs carry an electrode's activation, or hide it."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from rhythmlab.arrays import Array
from rhythmlab.methods.influence import is_loud
from rhythmlab.screening.influence import check_influence
from rhythmlab.studies.ecog_activation.group.pooling import Pooled

_LEAST_CHANGE = 0.15


def carrying_epochs(
    pooled: Pooled, bands: Mapping[str, tuple[float, float]]
) -> Iterator[dict[str, Any]]:
    runs = pooled.epochs["recording"]
    labels = (
        np.where(pooled.epochs["is_rest"], "the rest", "the cue")
        + " of trial "
        + pooled.epochs["trial"].astype(str)
    )
    labels += (" in " + runs) if runs.nunique() > 1 else ""
    for (cue, task, rest), (band, band_hz) in product(pooled.cues(), bands.items()):
        is_task, names = task[task | rest], ("{}", labels[task | rest].tolist())
        for electrode, power in zip(
            pooled.electrodes, pooled.in_band(band_hz)[task | rest].T, strict=True
        ):
            terms = np.column_stack(
                [np.ones(len(power)), is_task, power, power**2, power * is_task]
            )
            loud = np.zeros(len(power), dtype=bool)
            for side in (is_task, ~is_task):
                loud[side] = is_loud(power[side])
            name = f"the activation of {electrode} by {cue} in {band}"
            yield from check_influence(
                "+".join(runs.unique()), name, names, terms, _signed_r_squared, _LEAST_CHANGE, loud
            )


def _signed_r_squared(sums: Array) -> Array:
    _, task, power, squared, both = (sums / sums[:, :1]).T
    covariance = both - task * power
    return np.asarray(covariance * np.abs(covariance) / (task * (1 - task) * (squared - power**2)))
