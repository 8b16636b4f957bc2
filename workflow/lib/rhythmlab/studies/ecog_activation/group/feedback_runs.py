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
    check_control_band(pooled, names[0], feature["high_hz"])
    power = pooled.in_band((feature["low_hz"], feature["high_hz"]))[
        :, pooled.electrodes.index(feature["electrode"])
    ]
    table = pooled.epochs.assign(
        power=power, target=np.where(pooled.epochs["is_rest"], PASSIVE, ACTIVE)
    )
    table = table[table["recording"].isin(names)]
    index = pd.concat(
        [
            discriminative_index(own["power"], ~own["is_rest"])
            for _, own in table.groupby("recording")
        ]
    )
    return table.assign(run=pd.factorize(table["recording"])[0] + 1, discriminative_index=index)


def discriminative_index(power: pd.Series, is_active: pd.Series) -> pd.Series:
    """NaN until there are three of each. The smoothing is Gaussian, with a σ of one trial."""
    active, passive = (
        power[which].rolling(_LAST_TRIALS).mean().reindex(power.index).ffill()
        for which in (is_active, ~is_active)
    )
    difference = (active - passive).dropna()
    return pd.Series(
        gaussian_filter1d(difference.to_numpy(), 1, mode="nearest"), difference.index
    ).reindex(power.index)


def run_summaries(trials: pd.DataFrame, analyses: Analyses) -> Iterator[dict[str, Any]]:
    for (number, recording), own in trials.groupby(["run", "recording"]):
        active, passive = (own["power"][own["target"] == target] for target in (ACTIVE, PASSIVE))
        enough = min(len(active), len(passive)) >= pooling.FEWEST_EPOCHS
        value = activation(active.to_numpy(), passive.to_numpy()) if enough else np.array(np.nan)
        yield {
            "run": number,
            "recording": recording,
            "active_power": active.mean(),
            "passive_power": passive.mean(),
            "activation": float(value),
            "p": float(activation_p(value, len(own))),
            "accuracy_percent": 100 * analyses[recording]["trials"]["correct"].mean(),
            "n_trials": len(own),
        }


def against_movement(
    pooled: dict[str, Pooled],
    cue: str,
    last_run: str,
    electrode: str,
    bands: dict[str, tuple[float, float]],
) -> Iterator[dict[str, Any]]:
    for band, band_hz in bands.items():
        values, n_epochs = {}, {}
        for source in (
            pooled[name]
            for name in CONDITIONS
            if name in pooled and electrode in pooled[name].electrodes
        ):
            power = source.in_band(band_hz)[:, source.electrodes.index(electrode)]
            for trial_type, task, rest in source.cues(
                last_run if source.condition == FEEDBACK else None
            ):
                if trial_type == cue:
                    values[source.condition] = float(activation(power[task], power[rest]))
                    n_epochs[source.condition] = int(task.sum() + rest.sum())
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
    several = cases.size() > 1
    gain = (cases["size"].last() - cases["size"].first())[several]
    yield mean_statistic(
        "feedback.activation_gain", "|Activation| at the feature, last run minus first", gain
    )
    yield mean_statistic(
        "feedback.last_accuracy_percent",
        "Targets hit in the last run",
        cases["accuracy_percent"].last(),
    )
    for band, own in (
        relative[relative["condition"] == FEEDBACK].dropna().groupby("band", sort=False)
    ):
        # A ratio to what may be noise has no variance, and so no interval.
        yield Statistic(
            f"feedback.{band}.relative",
            "The last run's activation over movement's",
            own["relative"].mean(),
            len(own),
        )
        rises = np.mean(bands[band]) > _RISES_ABOVE_HZ
        signed = own["activation"] * (1 if rises else -1)
        yield Statistic(
            f"feedback.{band}.exceeds_percent",
            f"Cases in which it {'raises' if rises else 'lowers'} power with p < 0.05, and more "
            "than movement",
            100
            * (own["is_significant"] & (signed > 0) & (signed > signed / own["relative"])).mean(),
            len(own),
        )
