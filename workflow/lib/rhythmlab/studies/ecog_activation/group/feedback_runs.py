"""The feedback runs at the control feature: target by target, run by run, and against movement."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from rhythmlab.arrays import Analyses, Array
from rhythmlab.errors import InputError
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation, activation_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.control_feature import CASE
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import ACTIVE, CONDITIONS, FEEDBACK, MOVEMENT, PASSIVE

_RUN = {
    **CASE,
    "recording": "The run's id",
    "run": "Its place among these runs in the sheet, from 1",
}
TARGETS = TableSpec(
    "feedback_trials",
    "Power at the control feature on every target.",
    {
        **_RUN,
        "trial": "The target's position in the run, counted from 0",
        "target": "active or passive",
        "power": "Over its mean in the run, or across the feedback runs if `normalize` is `pooled`",
        "discriminative_index": "Mean power of the last three active targets minus that of the "
        "last three passive ones, smoothed",
        "correct": "Whether the cursor hit it",
    },
)
RUNS = TableSpec(
    "feedback_runs",
    "Each feedback run at the control feature.",
    {
        **_RUN,
        "active_power": "Mean power on active targets",
        "passive_power": "On passive ones",
        "activation": "Signed r² between them",
        "p": "Two-sided t-test",
        "accuracy_percent": "Targets hit, of all with an outcome, even if too short to analyse",
        "n_trials": "Targets whose power was analysed",
    },
)
RELATIVE = TableSpec(
    "feedback_relative",
    "Activation at the control electrode against that of movement. Feedback is its last run.",
    {
        **CASE,
        **pooling.ELECTRODE,
        **pooling.BAND,
        **pooling.CONDITION,
        "activation": "Signed r²",
        "relative": "Over movement's",
    },
)
_LAST_TRIALS = 3
_RISES_ABOVE_HZ = 40
"""Active cortex has more power above this, and less below."""


def check_control_band(pooled: Pooled, recording: str, high_hz: int) -> None:
    if high_hz >= pooled.power.shape[2]:
        raise InputError(
            f"{recording}: control_hz is above the {pooled.power.shape[2] - 1} Hz that it holds."
        )


def target_power(pooled: Pooled, names: Array, feature: dict[str, Any]) -> pd.DataFrame:
    """The rows of `TARGETS` for the runs `names`."""
    check_control_band(pooled, names[0], feature["high_hz"])
    in_band = pooled.in_band((feature["low_hz"], feature["high_hz"]))
    table = pooled.epochs.assign(
        power=in_band[:, pooled.electrodes.index(feature["electrode"])],
        target=np.where(pooled.epochs["is_rest"], PASSIVE, ACTIVE),
    )
    table = table[table["recording"].isin(names)]
    indices = [
        discriminative_index(run["power"], ~run["is_rest"]) for _, run in table.groupby("recording")
    ]
    run_numbers = pd.factorize(table["recording"])[0] + 1
    return table.assign(run=run_numbers, discriminative_index=pd.concat(indices))


def discriminative_index(power: pd.Series, is_active: pd.Series) -> pd.Series:
    """At each target, the mean power of the last three active ones less that of the passive ones.

    NaN until there are three of each. The smoothing is Gaussian, with a σ of one trial.
    """

    def recent_mean(is_of_kind: pd.Series) -> pd.Series:
        return power[is_of_kind].rolling(_LAST_TRIALS).mean().reindex(power.index).ffill()

    difference = (recent_mean(is_active) - recent_mean(~is_active)).dropna()
    smoothed = gaussian_filter1d(difference.to_numpy(), 1, mode="nearest")
    return pd.Series(smoothed, difference.index).reindex(power.index)


def run_summaries(trials: pd.DataFrame, analyses: Analyses) -> Iterator[dict[str, Any]]:
    """The rows of `RUNS`, from those of `TARGETS`."""
    for (number, recording), targets in trials.groupby(["run", "recording"]):
        active = targets["power"][targets["target"] == ACTIVE]
        passive = targets["power"][targets["target"] == PASSIVE]
        enough = min(len(active), len(passive)) >= pooling.FEWEST_EPOCHS
        value = activation(active.to_numpy(), passive.to_numpy()) if enough else np.array(np.nan)
        yield {
            "run": number,
            "recording": recording,
            "active_power": active.mean(),
            "passive_power": passive.mean(),
            "activation": float(value),
            "p": float(activation_p(value, len(targets))),
            "accuracy_percent": 100 * analyses[recording]["trials"]["correct"].mean(),
            "n_trials": len(targets),
        }


def against_movement(
    pooled: dict[str, Pooled],
    cue: str,
    last_run: str,
    electrode: str,
    bands: dict[str, tuple[float, float]],
) -> Iterator[dict[str, Any]]:
    """The rows of `RELATIVE`. `pooled` is one subject's runs, by condition."""
    for band, band_hz in bands.items():
        values = {}
        n_epochs = {}
        for condition in CONDITIONS:
            runs = pooled.get(condition)
            if runs is None or electrode not in runs.electrodes:
                continue
            power = runs.in_band(band_hz)[:, runs.electrodes.index(electrode)]
            only_run = last_run if condition == FEEDBACK else None
            for trial_type, is_task, is_rest in runs.cues(only_run):
                if trial_type == cue:
                    values[condition] = float(activation(power[is_task], power[is_rest]))
                    n_epochs[condition] = int(is_task.sum() + is_rest.sum())
        for condition, value in values.items():
            relative = value / (values.get(MOVEMENT) or np.nan)
            yield {
                "electrode": electrode,
                "band": band,
                "condition": condition,
                "activation": value,
                "relative": relative,
                "is_significant": activation_p(np.array(value), n_epochs[condition]) < 0.05,
            }


def feedback_statistics(
    runs: pd.DataFrame, relative: pd.DataFrame, bands: dict[str, tuple[float, float]]
) -> Iterator[Statistic]:
    if runs.empty or relative.empty:
        return
    cases = runs.assign(size=runs["activation"].abs()).groupby(["subject", "trial_type"])
    has_several_runs = cases.size() > 1
    gain = (cases["size"].last() - cases["size"].first())[has_several_runs]
    yield mean_statistic(
        "feedback.activation_gain", "|Activation| at the feature, last run minus first", gain
    )
    yield mean_statistic(
        "feedback.last_accuracy_percent",
        "Targets hit in the last run",
        cases["accuracy_percent"].last(),
    )
    last_runs = relative[relative["condition"] == FEEDBACK].dropna()
    for band, rows in last_runs.groupby("band", sort=False):
        # A ratio to what may be noise has no variance, and so no interval.
        yield Statistic(
            f"feedback.{band}.relative",
            "The last run's activation over movement's",
            rows["relative"].mean(),
            len(rows),
        )
        # Both are positive in the direction in which active cortex changes this band.
        rises = np.mean(bands[band]) > _RISES_ABOVE_HZ
        in_feedback = rows["activation"] if rises else -rows["activation"]
        in_movement = in_feedback / rows["relative"]
        exceeds = rows["is_significant"] & (in_feedback > 0) & (in_feedback > in_movement)
        yield Statistic(
            f"feedback.{band}.exceeds_percent",
            f"Cases in which it {'raises' if rises else 'lowers'} power with p < 0.05, and more "
            "than movement",
            100 * exceeds.mean(),
            len(rows),
        )
