"""Conditions compared so that neither a slow drift nor a session can pass for an effect."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.design.drift import across_bouts, warn_if_apart, within_blocks
from rhythmlab.errors import listing, warn
from rhythmlab.methods.epoch_tests import magnitude_by_epoch
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, exponential, mean_statistic
from rhythmlab.studies.emg_coherence.group.pooling import MEASURES, Sides

_UNLIKE_SHARES = 0.25


def bout_statistics(contrast: str, pooled: dict[str, Sides], n_tapers: int) -> Iterator[Statistic]:
    epochs = pd.concat([unit.epochs for unit in pooled.values()], ignore_index=True)
    for name, own in epochs.groupby("session"):
        warn_if_apart(
            f"{name}: the sides of {contrast}",
            own["time_s"][own["is_first"]].to_numpy(),
            own["time_s"][~own["is_first"]].to_numpy(),
            "A slow drift would pass for a difference between them.",
        )
    _warn_of_unlike_sessions(contrast, pooled)
    yield _over_subjects(contrast, pooled, n_tapers)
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


def _over_subjects(contrast: str, pooled: dict[str, Sides], n_tapers: int) -> Statistic:
    """Where a subject has sessions with both sides, only epochs of one session are compared."""
    differences = []
    for unit in pooled.values():
        sides = [magnitude_by_epoch(own, n_tapers) for own in unit.measures["coherence"]]
        epochs = unit.epochs.reset_index(drop=True)
        blocks = epochs[["session"]].assign(unit=0, block=0, trial=0)
        found = within_blocks(pd.Series(np.concatenate(sides)), epochs["is_first"], blocks)
        differences.append(found["difference"].get(0, sides[0].mean() - sides[1].mean()))
    return mean_statistic(
        f"{contrast}.coherence_difference",
        "Debiased |C|, with the subjects as the sample",
        differences,
        p=signed_rank_p(np.array(differences), "two-sided"),
        test="Wilcoxon signed-rank, two-sided",
        origin="added",
    )


def _warn_of_unlike_sessions(contrast: str, pooled: dict[str, Sides]) -> None:
    shares = {
        name: own.epochs.groupby("session")["is_first"].mean() for name, own in pooled.items()
    }
    if unlike := [name for name, own in shares.items() if own.max() - own.min() > _UNLIKE_SHARES]:
        warn(
            f"{listing(unlike)}: the sides of {contrast} come mostly from different files, so a "
            "difference between sessions enters the pooled ratios. The rows named `across_bouts` "
            "are free of it, where the conditions alternate."
        )
