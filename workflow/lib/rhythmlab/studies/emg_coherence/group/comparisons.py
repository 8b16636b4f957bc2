"""Conditions compared in locking and in LFP power, by permuting whole epochs."""

from collections.abc import Iterator
from dataclasses import asdict
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Streams
from rhythmlab.design.drift import warn_if_apart
from rhythmlab.errors import InputError, listing, suggestion, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.epoch_tests import compare_coherence, compare_power
from rhythmlab.methods.signed_rank import signed_rank_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.emg_coherence.group.pooling import Part, Units, pooled_measures

COMPARISONS = TableSpec(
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
        "p": "Two-sided, from permuting whole epochs between the conditions within each unit",
        "n_first": "Epochs in the first condition",
        "n_second": "In the second",
    },
)
_TEST = "Whole epochs permuted within subjects, two-sided"


def list_contrasts(units: Units, rewarded: set[str]) -> dict[str, tuple[set[str], set[str]]]:
    """By name, the conditions on each side."""
    conditions = list(dict.fromkeys(own.condition for unit in units.values() for own in unit))
    contrasts = {
        f"{later} / {earlier}": ({later}, {earlier})
        for earlier, later in combinations(conditions, 2)
    }
    if unknown := rewarded - set(conditions):
        name = min(unknown)
        raise InputError(
            f"params.rewarded names '{name}', which no recording has. "
            + suggestion(name, conditions)
        )
    if rewarded:
        contrasts["rewarded / unrewarded"] = (rewarded, set(conditions) - rewarded)
    return contrasts


def compare_sides(
    contrast: str,
    sides: tuple[set[str], set[str]],
    units: Units,
    n_tapers: int,
    n_resamples: int,
    streams: Streams,
) -> Iterator[dict[str, Any]]:
    split = {
        name: [[e for e in unit if e.condition in side] for side in sides]
        for name, unit in units.items()
    }
    names = sorted(name for name, (first, second) in split.items() if first and second)
    if len(names) < len(units):
        lacking = listing(name for name in units if name not in names)
        warn(f"{contrast}: {lacking} left out, for lack of a condition.")
    pooled = {name: pooled_measures(*split[name]) for name in names}
    for name in names:
        _warn_of_drift(contrast, *split[name])
    for unit, members in [*((name, [name]) for name in names), *([("", names)] if names else [])]:
        for measure in ("coherence", "lfp_power", "lfp_band_power"):
            pairs = [pooled[name][measure] for name in members]
            rng = streams(contrast, measure, *members)
            if measure == "coherence":
                result = compare_coherence(pairs, n_tapers, n_resamples, rng)
            else:
                result = compare_power(pairs, n_resamples, rng)
            counts = {
                "n_first": sum(len(p[0]) for p in pairs),
                "n_second": sum(len(p[1]) for p in pairs),
            }
            yield {
                "contrast": contrast,
                "unit": unit,
                "measure": measure,
                **asdict(result),
                **counts,
            }


def _warn_of_drift(contrast: str, first: list[Part], second: list[Part]) -> None:
    for name in sorted({own.recording for own in first} & {own.recording for own in second}):
        earlier, later = (
            np.concatenate([own.onsets_s for own in side if own.recording == name])
            for side in (first, second)
        )
        consequence = "A slow drift would pass for a difference between them."
        warn_if_apart(f"{name}: the sides of {contrast}", earlier, later, consequence)


def comparison_statistics(table: pd.DataFrame) -> Iterator[Statistic]:
    for (contrast, measure), own in table.groupby(["contrast", "measure"], sort=False):
        overall, each = own[own["unit"] == ""].iloc[0], own[own["unit"] != ""]
        values = overall[["ratio", "ci_low", "ci_high"]].to_numpy(float)
        ratio, low, high = values if measure == "coherence" else np.sqrt(values)
        name = measure.replace("power", "amplitude")
        description = "Over all subjects; it speaks of these, not of the population"
        yield Statistic(
            f"{contrast}.{name}_ratio",
            description,
            ratio,
            len(each),
            low,
            high,
            overall["p"],
            _TEST,
            "added",
        )
        if measure == "coherence":
            difference = each["first"] - each["second"]
            yield mean_statistic(
                f"{contrast}.coherence_difference",
                "Debiased |C|, with the subjects as the sample",
                difference,
                p=signed_rank_p(difference, "two-sided"),
                test="Wilcoxon signed-rank, two-sided",
                origin="added",
            )
