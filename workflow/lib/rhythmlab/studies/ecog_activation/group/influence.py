"""The trials that the screening cost, and the epochs that carry an activation or hide it."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analyses, Array
from rhythmlab.io.results import stacked
from rhythmlab.methods.influence import is_loud
from rhythmlab.screening.influence import Units, check_influence
from rhythmlab.screening.losses import count_losses
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.params import Pooling

_LEAST_CHANGE = 0.15


def trials_lost(analyses: Analyses) -> pd.DataFrame:
    trials = stacked(analyses, "trials").dropna(subset="lost")
    return count_losses(trials.assign(part=trials["trial_type"]))


def influential_epochs(
    analyses: Analyses, sheet: pd.DataFrame, settings: Pooling
) -> Iterator[dict[str, Any]]:
    pooling.check_bands(analyses, settings.bands)
    for _, runs in pooling.design(sheet).groupby("subject", sort=False):
        for pooled in pooling.pool_subject(analyses, runs, settings).values():
            yield from _of_condition(pooled, settings.bands)


def _of_condition(
    pooled: pooling.Pooled, bands: Mapping[str, tuple[float, float]]
) -> Iterator[dict[str, Any]]:
    runs = pooled.epochs["recording"]
    sides = np.where(pooled.epochs["is_rest"], "the rest", "the cue")
    labels = sides + " of trial " + pooled.epochs["trial"].astype(str)
    if runs.nunique() > 1:
        labels += " in " + runs
    all_epochs = Units("+".join(runs.unique()), "{}", labels.tolist())
    for (cue, task, rest), (band, band_hz) in product(pooled.cues(), bands.items()):
        is_used = task | rest
        is_task = task[is_used]
        epochs = all_epochs.where(is_used)
        powers = pooled.in_band(band_hz)[is_used].T
        for electrode, power in zip(pooled.electrodes, powers, strict=True):
            terms = np.column_stack(
                [np.ones(len(power)), is_task, power, power**2, power * is_task]
            )
            loud = np.zeros(len(power), dtype=bool)
            for side in (is_task, ~is_task):
                loud[side] = is_loud(power[side])
            name = f"the activation of {electrode} by {cue} in {band}"
            yield from check_influence(name, epochs, terms, _signed_r_squared, _LEAST_CHANGE, loud)


def _signed_r_squared(sums: Array) -> Array:
    _, task, power, squared, both = (sums / sums[:, :1]).T
    covariance = both - task * power
    return np.asarray(covariance * np.abs(covariance) / (task * (1 - task) * (squared - power**2)))
