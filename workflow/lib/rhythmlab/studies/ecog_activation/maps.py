"""Activation at every electrode, and the check that imagery had no movement."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from rhythmlab.arrays import Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.results import TableSpec, stack
from rhythmlab.job import Job
from rhythmlab.methods.activation import activation, activation_map, activation_p
from rhythmlab.report.statistics import Statistic, mean_statistic, statistics_frame
from rhythmlab.studies.ecog_activation import pooling
from rhythmlab.studies.ecog_activation.params import FEEDBACK, IMAGERY, MOVEMENT, Bands
from rhythmlab.studies.ecog_activation.pooling import Pooled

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
}
ACTIVATION = TableSpec(
    "activation",
    "Activation, with a subject's runs of one condition pooled.",
    {"recording": "The ids of the pooled runs, joined by +", **_MAP},
)
FEEDBACK_ACTIVATION = TableSpec(
    "feedback_activation", "Activation in each feedback run.", {"recording": "The run's id", **_MAP}
)
MOVEMENT_CHECK = TableSpec(
    "movement_check",
    "How closely the EMG or the glove follows the cue.",
    {
        **pooling.SUBJECT,
        **pooling.CONDITION,
        **pooling.CUE,
        "monitor": "`emg` (its power after the notches) or `glove` (its position)",
        "r_squared": "Squared correlation with the cue, over epochs",
        "p": "Two-sided t-test",
        "n_epochs": "Epochs of task and rest",
    },
)


def run(job: Job) -> None:
    bands = job.settings(Bands).bands
    pooling.check_bands(job, bands)
    pooled_maps, run_maps, checks, levels = [], [], [], []
    for _, runs in pooling.design(job).groupby("subject", sort=False):
        for pooled in pooling.pool_subject(job, runs).values():
            names, cues = pooled.epochs["recording"].unique(), list(pooled.cues())
            if thin := set(pooled.epochs["trial_type"]) - {cue[0] for cue in cues}:
                warn(f"{listing(names)}: too few trials of {listing(sorted(thin))} for a map.")
            pooled_maps += [
                _map(pooled, cue, bands).assign(recording="+".join(names)) for cue in cues
            ]
            for name in names if pooled.condition == FEEDBACK else ():
                run_maps += [
                    _map(pooled, cue, bands).assign(recording=name) for cue in pooled.cues(name)
                ]
            kind = job.analyses[names[0]]["about"]["monitor"]
            checks += [row | {"monitor": kind} for row in _movement_check(pooled)]
            levels.append(
                pooled.epochs.assign(subject=pooled.subject, condition=pooled.condition, kind=kind)
            )
    if not pooled_maps:
        raise InputError(f"{job.dataset}: no cue has two usable trials. Check the events.")
    table, check = stack(pooled_maps), pd.DataFrame(checks)
    job.save_table(ACTIVATION, table)
    job.save_table(FEEDBACK_ACTIVATION, stack(run_maps))
    job.save_table(MOVEMENT_CHECK, check)
    statistics = [*_extremes(table), *(_check_statistics(check) if checks else ())]
    monitored = stack(levels).dropna(subset="monitor")
    job.save_bundle(statistics=statistics_frame(statistics), monitor=monitored)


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
        frames.append(pd.DataFrame(columns).assign(electrode=pooled.electrodes, band=band))
    about = {"subject": pooled.subject, "condition": pooled.condition, "trial_type": trial_type}
    return pd.concat(frames).assign(**about, n_task=task.sum(), n_rest=rest.sum())


def _movement_check(pooled: Pooled) -> Iterator[dict[str, object]]:
    level = pooled.epochs["monitor"].to_numpy()
    for trial_type, *masks in pooled.cues():
        task, rest = (level[mask & np.isfinite(level)] for mask in masks)
        if min(len(task), len(rest)) >= pooling.FEWEST_EPOCHS:
            value, n = np.nan_to_num(activation(task, rest)), len(task) + len(rest)
            yield {
                "subject": pooled.subject,
                "condition": pooled.condition,
                "trial_type": trial_type,
                "r_squared": float(abs(value)),
                "p": float(activation_p(value, n)),
                "n_epochs": n,
            }


def _extremes(table: pd.DataFrame) -> Iterator[Statistic]:
    for key, own in table.groupby(["condition", "trial_type", "band"], sort=False):
        strongest = own.groupby("subject")["activation"].agg(
            lambda a: a.max() if a.max() > -a.min() else a.min()
        )
        description = "Each subject's largest activation, with its sign; n counts subjects"
        yield mean_statistic(f"activation.{'.'.join(key)}.strongest", description, strongest)


def _check_statistics(check: pd.DataFrame) -> Iterator[Statistic]:
    """Only where the monitor does see the real movement: otherwise its silence means nothing."""
    key = ["subject", "trial_type"]
    sees = check[(check["condition"] == MOVEMENT) & (check["p"] < 0.001)]
    imagined = check[check["condition"] == IMAGERY].merge(sees[key])
    yield mean_statistic(
        "monitor.movement_r_squared", "The monitor against the cue", sees["r_squared"]
    )
    yield mean_statistic(
        "monitor.imagery_r_squared",
        "The same in imagery; n counts subjects' cues",
        imagined["r_squared"],
        p=np.minimum(imagined["p"].min() * len(imagined), 1),
        test="The lowest t-test p, Bonferroni-corrected",
    )
