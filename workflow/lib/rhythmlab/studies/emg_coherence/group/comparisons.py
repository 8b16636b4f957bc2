"""Conditions compared in locking and in LFP power, by permuting whole epochs."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.design.comparisons import comparisons_spec
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.epoch_tests import compare_coherence, compare_power
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.methods.welch_coherence import debiased
from rhythmlab.report.statistics import Statistic, exponential, mean_statistic
from rhythmlab.studies.compared import long_measures
from rhythmlab.studies.emg_coherence.group.pooling import (
    MEASURES,
    Sides,
    Units,
    pooled_sides,
)

_OF_EPOCHS = TableSpec(
    "comparisons",
    "Every two conditions compared, within each subject and over all of them.",
    {
        "contrast": "The first condition over the second",
        "unit": "The subject, or the recording if it names none; n/a for the mean over all",
        "measure": "`coherence` (debiased |C|) at each condition's movement peak, `lfp_power` at "
        "both conditions' peaks, or `lfp_band_power` over `coherence_band_hz`",
        "first": "Its value in the first condition; powers are densities, as in peaks.tsv",
        "second": "In the second",
        "ratio": "First over second; inf if the second's coherence is no more than chance",
        "ci_low": "Lower end of its 95% interval, from a bootstrap of epochs",
        "ci_high": "Upper end",
        "p": "Two-sided, from permuting whole epochs between the conditions within each unit. "
        "For power, a slow drift makes it reject too often: use the `across_bouts` rows of "
        "statistics.tsv",
        "n_first": "Epochs in the first condition",
        "n_second": "In the second",
    },
)
_OVER_SUBJECTS = comparisons_spec({}).columns
COMPARISONS = replace(
    _OF_EPOCHS,
    description=f"{_OF_EPOCHS.description} Rows with a `design` compare the sheet's groups, "
    "conditions or scores, and their intervals, p and n are those of `difference` over subjects.",
    # The epochs' columns come first, and keep their meaning where both kinds of row have them.
    columns={**_OF_EPOCHS.columns, **_OVER_SUBJECTS, **_OF_EPOCHS.columns},
)
_TEST = "Whole epochs permuted within subjects, two-sided"
_DRIFTS = "A slow drift, or unlike sessions, can cause this. Use the row named `across_bouts`."


def list_contrasts(units: Units, rewarded: set[str]) -> dict[str, tuple[set[str], set[str]]]:
    """By name, the conditions on each side."""
    conditions = list(dict.fromkeys(part.condition for unit in units.values() for part in unit))
    contrasts = {
        f"{later} / {earlier}": ({later}, {earlier})
        for earlier, later in combinations(conditions, 2)
    }
    check_rewarded(rewarded, conditions)
    if rewarded:
        contrasts["rewarded / unrewarded"] = (rewarded, set(conditions) - rewarded)
    return contrasts


def check_rewarded(rewarded: set[str], conditions: list[str]) -> None:
    if unknown := rewarded - set(conditions):
        name = min(unknown)
        raise InputError(
            f"params.rewarded names '{name}', which no recording has. "
            + suggestion(name, conditions)
        )


def split_units(contrast: str, sides: tuple[set[str], set[str]], units: Units) -> dict[str, Sides]:
    """The units that have both sides."""
    first_conditions, second_conditions = sides
    complete = {}
    lacking = []
    for name, parts in sorted(units.items()):
        first = [part for part in parts if part.condition in first_conditions]
        second = [part for part in parts if part.condition in second_conditions]
        if first and second:
            complete[name] = (first, second)
        else:
            lacking.append(name)
    if lacking:
        warn(f"{contrast}: {listing(lacking)} left out, for lack of a condition.")
    return {name: pooled_sides(first, second) for name, (first, second) in complete.items()}


def compare_sides(
    contrast: str, pooled: dict[str, Sides], n_tapers: int, n_resamples: int, streams: Streams
) -> Iterator[dict[str, Any]]:
    """Rows of `COMPARISONS`: for each unit, and then for all together, whose `unit` is empty."""
    samples = [(name, [name]) for name in pooled]
    samples.append(("", list(pooled)))
    for unit, members in samples:
        for measure in MEASURES:
            pairs = [pooled[name].measures[measure] for name in members]
            rng = streams(contrast, measure, *members)
            if measure == "coherence":
                result = compare_coherence(pairs, n_tapers, n_resamples, rng)
            else:
                result = compare_power(pairs, n_resamples, rng)
            key = {"contrast": contrast, "unit": unit, "measure": measure}
            n_first = sum(len(first) for first, _ in pairs)
            n_second = sum(len(second) for _, second in pairs)
            yield key | asdict(result) | {"n_first": n_first, "n_second": n_second}


def comparison_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    """Each contrast's ratios. Those of power are given as ratios of amplitude."""
    for (contrast, measure), rows in table.groupby(["contrast", "measure"], sort=False):
        overall = rows[rows["unit"] == ""].iloc[0]
        of_subjects = rows[rows["unit"] != ""]
        values = overall[["ratio", "ci_low", "ci_high"]].to_numpy(float)
        ratio, low, high = values if measure == "coherence" else np.sqrt(values)
        name = measure.replace("power", "amplitude")
        yield Statistic(
            f"{contrast}.{name}_ratio",
            "Over all subjects; it speaks of these, not of the population",
            ratio,
            len(of_subjects),
            ci_low=low,
            ci_high=high,
            p=overall["p"],
            test=_TEST,
            origin="added",
            caution=_DRIFTS,
        )
        if measure != "coherence":
            log_ratios = np.log(of_subjects["ratio"]) / 2
            mean_log_ratio = mean_statistic(
                f"{contrast}.{name}_ratio_subjects",
                "The geometric mean, with the subjects as the sample",
                log_ratios,
                p=signed_rank_p(log_ratios, "two-sided"),
                caution=_DRIFTS,
                test="Wilcoxon signed-rank, two-sided",
                origin="added",
            )
            yield exponential(mean_log_ratio)


def peak_measures(peaks: pd.DataFrame, n_tapers: int) -> pd.DataFrame:
    """For the comparisons over subjects. Squared coherence can be freed of its bias exactly."""
    squared = peaks["magnitude"].to_numpy() ** 2
    chance = 1 / (n_tapers * peaks["n_epochs"].to_numpy())
    table = peaks.assign(
        debiased_coherence=debiased(squared, chance),
        lfp_band_power_db=10 * np.log10(peaks["lfp_band_power_per_hz"]),
    )
    weights = {"debiased_coherence": "n_epochs", "lfp_band_power_db": "n_epochs"}
    return long_measures(table, (), weights)
