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
    """A row of `MOVEMENT_CHECK` for each cue, with the signed correlation `r`."""
    level = pooled.epochs["monitor"].to_numpy()
    is_known = np.isfinite(level)
    for trial_type, is_task, is_rest in pooled.cues():
        task = level[is_task & is_known]
        rest = level[is_rest & is_known]
        if min(len(task), len(rest)) < pooling.FEWEST_EPOCHS:
            continue
        signed_r_squared = np.nan_to_num(activation(task, rest))
        n_epochs = len(task) + len(rest)
        yield {
            "subject": pooled.subject,
            "condition": pooled.condition,
            "trial_type": trial_type,
            "r_squared": float(abs(signed_r_squared)),
            "r": float(np.sign(signed_r_squared) * abs(signed_r_squared) ** 0.5),
            "p": float(activation_p(signed_r_squared, n_epochs)),
            "n_epochs": n_epochs,
        }


def monitor_statistics(check: pd.DataFrame) -> Iterator[Statistic]:
    """Only where the monitor does see the real movement: otherwise its silence means nothing."""
    key = ["subject", "trial_type"]
    moved = check[(check["condition"] == MOVEMENT) & (check["p"] < 0.001)]
    imagined = check[check["condition"] == IMAGERY].merge(
        moved[[*key, "r"]], on=key, suffixes=("", "_moving")
    )
    yield mean_statistic(
        "monitor.movement_r_squared", "The monitor against the cue", moved["r_squared"]
    )
    yield mean_statistic(
        "monitor.imagery_r_squared",
        "The same in imagery; n counts subjects' cues",
        imagined["r_squared"],
        p=np.minimum(imagined["p"].min() * len(imagined), 1),
        test="The lowest t-test p, Bonferroni-corrected",
        caution="Near 0 an r² is skewed, and its interval too short. Use monitor.imagery_r.",
    )
    # The correlations are averaged as Fisher's z, whose variance is 1 / (n − 3).
    weights = (imagined["n_epochs"] - 3).clip(lower=1)
    r_as_movement = imagined["r"] * np.sign(imagined["r_moving"])
    fisher_z = np.arctanh(r_as_movement.clip(-0.999, 0.999))
    total_weight = weights.sum() or np.nan
    mean_z = weights @ fisher_z / total_weight
    value, low, high = np.tanh(mean_z + np.array([0, -1.96, 1.96]) / total_weight**0.5)
    description = "Their mean correlation, positive in the direction of the real movement"
    yield Statistic(
        "monitor.imagery_r", description, value, len(imagined), low, high, origin="added"
    )
