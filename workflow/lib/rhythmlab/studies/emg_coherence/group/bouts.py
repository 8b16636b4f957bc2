"""Conditions compared bout by bout, so that a slow drift cannot pass for an effect."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.design.drift import across_bouts, warn_if_apart
from rhythmlab.methods.epoch_tests import magnitude_by_epoch
from rhythmlab.report.statistics import Statistic, exponential
from rhythmlab.studies.emg_coherence.group.pooling import MEASURES, Sides


def bout_statistics(contrast: str, pooled: dict[str, Sides], n_tapers: int) -> Iterator[Statistic]:
    epochs = pd.concat([unit.epochs for unit in pooled.values()], ignore_index=True)
    for name, own in epochs.groupby("session"):
        warn_if_apart(
            f"{name}: the sides of {contrast}",
            own["time_s"][own["is_first"]].to_numpy(),
            own["time_s"][~own["is_first"]].to_numpy(),
            "A slow drift would pass for a difference between them.",
        )
    for measure in MEASURES:
        sides = [side for unit in pooled.values() for side in unit.measures[measure]]
        is_locking = measure == "coherence"
        values = [
            magnitude_by_epoch(own, n_tapers) if is_locking else np.log(own) / 2 for own in sides
        ]
        found = across_bouts(epochs.assign(value=np.concatenate(values)))
        name = "coherence_difference" if is_locking else measure.replace("power", "amplitude_ratio")
        row = Statistic(
            f"{contrast}.{name}_across_bouts",
            "With each session's straight drift taken out; n counts unbroken bouts of a condition",
            found.difference,
            found.n_bouts,
            found.ci_low,
            found.ci_high,
            found.p,
            "t-test over bouts, two-sided",
            "added",
            ""
            if np.isfinite(found.p)
            else "The conditions do not alternate often enough for this test.",
        )
        yield row if is_locking else exponential(row)
