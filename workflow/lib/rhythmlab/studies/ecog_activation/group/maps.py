"""Activation at every electrode."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation_map, paired_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.pooling import Cue, Pooled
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
    names = pooled.epochs["recording"].unique()
    cues = list(pooled.cues())
    too_few = set(pooled.epochs["trial_type"]) - {cue.trial_type for cue in cues}
    if too_few:
        warn(f"{listing(names)}: too few trials of {listing(sorted(too_few))} for a map.")
    return [_map(pooled, cue, bands).assign(recording="+".join(names)) for cue in cues]


def run_maps(pooled: Pooled, bands: Mapping[str, tuple[float, float]]) -> Iterator[pd.DataFrame]:
    """One for each run and cue."""
    for name in pooled.epochs["recording"].unique():
        for cue in pooled.cues(name):
            yield _map(pooled, cue, bands).assign(recording=name)


def _map(pooled: Pooled, cue: Cue, bands: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """A row for each band and electrode."""
    n_task = cue.is_task.sum()
    n_rest = cue.is_rest.sum()
    is_paired = pooled.condition != FEEDBACK and n_task == n_rest
    frames = []
    for band, band_hz in bands.items():
        power = pooled.in_band(band_hz)
        task = power[cue.is_task]
        rest = power[cue.is_rest]
        values, p, p_corrected = activation_map(task, rest)
        p_paired = paired_p(task, rest) if is_paired else np.full_like(p, np.nan)
        columns = {
            "activation": values,
            "p": p_corrected,
            "p_uncorrected": p,
            "task_power": task.mean(axis=0),
            "rest_power": rest.mean(axis=0),
            "change_odd": task[::2].mean(axis=0) / rest[::2].mean(axis=0) - 1,
            "change_even": task[1::2].mean(axis=0) / rest[1::2].mean(axis=0) - 1,
            "p_paired": np.minimum(p_paired * len(p), 1),
            "p_paired_uncorrected": p_paired,
        }
        frames.append(pd.DataFrame(columns).assign(electrode=pooled.electrodes, band=band))
    return pd.concat(frames).assign(
        subject=pooled.subject,
        condition=pooled.condition,
        trial_type=cue.trial_type,
        n_task=n_task,
        n_rest=n_rest,
    )


def _furthest_from_zero(values: pd.Series) -> float:
    return float(values.max() if values.max() > -values.min() else values.min())


def strongest_activations(table: pd.DataFrame) -> Iterator[Statistic]:
    for key, rows in table.groupby(["condition", "trial_type", "band"], sort=False):
        strongest = rows.groupby("subject")["activation"].agg(_furthest_from_zero)
        description = "Each subject's largest activation, with its sign; n counts subjects"
        yield mean_statistic(
            f"activation.{'.'.join(key)}.strongest",
            description,
            strongest,
            caution="A largest value is far from normal, so this interval is too short. "
            "For evidence of an activation use p_paired in activation.tsv.",
        )
