"""The check that imagery had no movement."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation, activation_p
from rhythmlab.report.statistics import Statistic, mean_statistic
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import IMAGERY, MOVEMENT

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


def movement_check(pooled: Pooled) -> Iterator[dict[str, object]]:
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
                "r": float(np.sign(value) * abs(value) ** 0.5),
                "p": float(activation_p(value, n)),
                "n_epochs": n,
            }


def monitor_statistics(check: pd.DataFrame) -> Iterator[Statistic]:
    """Only where the monitor does see the real movement: otherwise its silence means nothing."""
    key = ["subject", "trial_type"]
    sees = check[(check["condition"] == MOVEMENT) & (check["p"] < 0.001)]
    imagined = check[check["condition"] == IMAGERY].merge(
        sees[[*key, "r"]], on=key, suffixes=("", "_moving")
    )
    yield mean_statistic(
        "monitor.movement_r_squared", "The monitor against the cue", sees["r_squared"]
    )
    yield mean_statistic(
        "monitor.imagery_r_squared",
        "The same in imagery; n counts subjects' cues",
        imagined["r_squared"],
        p=np.minimum(imagined["p"].min() * len(imagined), 1),
        test="The lowest t-test p, Bonferroni-corrected",
        caution="Near 0 an r² is skewed, and its interval too short. Use monitor.imagery_r.",
    )
    weights = (imagined["n_epochs"] - 3).clip(lower=1)
    along = np.arctanh((imagined["r"] * np.sign(imagined["r_moving"])).clip(-0.999, 0.999))
    total = weights.sum() or np.nan
    value, low, high = np.tanh(weights @ along / total + np.array([0, -1.96, 1.96]) / total**0.5)
    description = "Their mean correlation, positive in the direction of the real movement"
    yield Statistic(
        "monitor.imagery_r", description, value, len(imagined), low, high, origin="added"
    )
