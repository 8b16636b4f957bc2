"""Conditions compared so that neither a slow drift nor a session can pass for an effect."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.design.drift import across_bouts, warn_if_apart, within_blocks
from rhythmlab.errors import listing, warn
from rhythmlab.methods.epoch_tests import magnitude_by_epoch
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, exponential, mean_statistic
from rhythmlab.studies.emg_coherence.group.pooling import MEASURES, Sides

_UNLIKE_SHARES = 0.25


def bout_statistics(contrast: str, pooled: dict[str, Sides], n_tapers: int) -> Iterator[Statistic]:
    """The difference in locking over subjects, and then each measure's across bouts."""
    epochs = pd.concat([unit.epochs for unit in pooled.values()], ignore_index=True)
    for name, session in epochs.groupby("session"):
        warn_if_apart(
            f"{name}: the sides of {contrast}",
            session["time_s"][session["is_first"]].to_numpy(),
            session["time_s"][~session["is_first"]].to_numpy(),
            "A slow drift would pass for a difference between them.",
        )
    _warn_of_unlike_sessions(contrast, pooled)
    yield _over_subjects(contrast, pooled, n_tapers)
    for measure in MEASURES:
        sides = [side for unit in pooled.values() for side in unit.measures[measure]]
        if measure == "coherence":
            magnitudes = np.concatenate([magnitude_by_epoch(side, n_tapers) for side in sides])
            yield _across_bouts(f"{contrast}.coherence_difference", epochs, magnitudes)
        else:
            log_amplitudes = np.concatenate([np.log(power) / 2 for power in sides])
            name = measure.replace("power", "amplitude_ratio")
            yield exponential(_across_bouts(f"{contrast}.{name}", epochs, log_amplitudes))


def _across_bouts(name: str, epochs: pd.DataFrame, values: Array) -> Statistic:
    """The first side less the second, from a value for each row of `epochs`."""
    effect = across_bouts(epochs.assign(value=values))
    is_testable = np.isfinite(effect.p)
    return Statistic(
        f"{name}_across_bouts",
        "With each session's straight drift taken out; n counts unbroken bouts of a condition",
        effect.difference,
        effect.n_bouts,
        ci_low=effect.ci_low,
        ci_high=effect.ci_high,
        p=effect.p,
        test="t-test over bouts, two-sided",
        origin="added",
        caution=""
        if is_testable
        else "The conditions do not alternate often enough for this test.",
    )


def _over_subjects(contrast: str, pooled: dict[str, Sides], n_tapers: int) -> Statistic:
    """Where a subject has sessions with both sides, only epochs of one session are compared."""
    differences = []
    for unit in pooled.values():
        first, second = (magnitude_by_epoch(side, n_tapers) for side in unit.measures["coherence"])
        magnitudes = pd.Series(np.concatenate([first, second]))
        epochs = unit.epochs.reset_index(drop=True)
        # Each session is a single block of the one unit, 0.
        blocks = epochs[["session"]].assign(unit=0, block=0, trial=0)
        within_sessions = within_blocks(magnitudes, epochs["is_first"], blocks)["difference"]
        across_sessions = first.mean() - second.mean()
        differences.append(within_sessions.get(0, default=across_sessions))
    return mean_statistic(
        f"{contrast}.coherence_difference",
        "Debiased |C|, with the subjects as the sample",
        differences,
        p=signed_rank_p(np.array(differences), "two-sided"),
        test="Wilcoxon signed-rank, two-sided",
        origin="added",
    )


def _warn_of_unlike_sessions(contrast: str, pooled: dict[str, Sides]) -> None:
    unlike = []
    for name, unit in pooled.items():
        shares_of_first = unit.epochs.groupby("session")["is_first"].mean()
        if shares_of_first.max() - shares_of_first.min() > _UNLIKE_SHARES:
            unlike.append(name)
    if unlike:
        warn(
            f"{listing(unlike)}: the sides of {contrast} come mostly from different files, so a "
            "difference between sessions enters the pooled ratios. The rows named `across_bouts` "
            "are free of it, where the conditions alternate."
        )
