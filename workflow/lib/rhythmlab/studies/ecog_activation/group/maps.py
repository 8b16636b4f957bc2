"""Activation at every electrode."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation_map, paired_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import FEEDBACK

_MAP = {
    **pooling.SUBJECT,
    **pooling.CONDITION,
    **pooling.CUE,
    **pooling.ELECTRODE,
    **pooling.BAND,
    "activation": "Signed r² between band power and task against rest; positive for an increase",
    "p": "Two-sided t-test, Bonferroni-corrected over the map's electrodes",
    "p_uncorrected": "Before that correction",
    "task_power": "Mean band power in the task, over its mean across all the condition's epochs",
    "rest_power": "The same in the rest after that cue, or on passive targets",
    "n_task": "Epochs of the task",
    "n_rest": "Epochs of rest",
    "change_odd": "Task over rest, less 1, in the first, third, … trials",
    "change_even": "The same in the others",
}
ACTIVATION = TableSpec(
    "activation",
    "Activation, with a subject's runs of one condition pooled.",
    {
        "recording": "The ids of the pooled runs, joined by +",
        **_MAP,
        "p_paired": "As `p`, with each cue set against its own rest, which drift does not weaken",
        "p_paired_uncorrected": "Before the correction",
    },
)
FEEDBACK_ACTIVATION = TableSpec(
    "feedback_activation", "Activation in each feedback run.", {"recording": "The run's id", **_MAP}
)


def pooled_maps(pooled: Pooled, bands: Mapping[str, tuple[float, float]]) -> list[pd.DataFrame]:
    """One for each cue."""
    names, cues = pooled.epochs["recording"].unique(), list(pooled.cues())
    if thin := set(pooled.epochs["trial_type"]) - {cue[0] for cue in cues}:
        warn(f"{listing(names)}: too few trials of {listing(sorted(thin))} for a map.")
    return [_map(pooled, cue, bands).assign(recording="+".join(names)) for cue in cues]


def run_maps(pooled: Pooled, bands: Mapping[str, tuple[float, float]]) -> Iterator[pd.DataFrame]:
    for name in pooled.epochs["recording"].unique():
        yield from (_map(pooled, cue, bands).assign(recording=name) for cue in pooled.cues(name))


def _map(
    pooled: Pooled, cue: tuple[str, Array, Array], bands: Mapping[str, tuple[float, float]]
) -> pd.DataFrame:
    trial_type, task, rest = cue
    frames = []
    for band, band_hz in bands.items():
        power = pooled.in_band(band_hz)
        values, p, corrected = activation_map(power[task], power[rest])
        columns = {"activation": values, "p": corrected, "p_uncorrected": p}
        columns |= {"task_power": power[task].mean(axis=0), "rest_power": power[rest].mean(axis=0)}
        for half, first in (("odd", 0), ("even", 1)):
            of_task, of_rest = (power[which][first::2].mean(axis=0) for which in (task, rest))
            columns[f"change_{half}"] = of_task / of_rest - 1
        is_paired = pooled.condition != FEEDBACK and task.sum() == rest.sum()
        paired = paired_p(power[task], power[rest]) if is_paired else p * np.nan
        columns |= {"p_paired": np.minimum(paired * len(p), 1), "p_paired_uncorrected": paired}
        frames.append(pd.DataFrame(columns).assign(electrode=pooled.electrodes, band=band))
    about = {"subject": pooled.subject, "condition": pooled.condition, "trial_type": trial_type}
    return pd.concat(frames).assign(**about, n_task=task.sum(), n_rest=rest.sum())


def strongest_activations(table: pd.DataFrame) -> Iterator[Statistic]:
    for key, own in table.groupby(["condition", "trial_type", "band"], sort=False):
        strongest = own.groupby("subject")["activation"].agg(
            lambda a: a.max() if a.max() > -a.min() else a.min()
        )
        description = "Each subject's largest activation, with its sign; n counts subjects"
        yield mean_statistic(
            f"activation.{'.'.join(key)}.strongest",
            description,
            strongest,
            caution="A largest value is far from normal, so this interval is too short. "
            "For evidence of an activation use p_paired in activation.tsv.",
        )
