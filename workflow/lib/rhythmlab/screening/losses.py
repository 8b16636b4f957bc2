"""How many of a study's epochs or trials the screening cost, and whether it cost them evenly."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from rhythmlab.errors import listing, warn
from rhythmlab.io.results import TableSpec

LOSSES = TableSpec(
    "losses",
    "The epochs or trials that the screening cost, by recording and condition.",
    {
        "recording": "The recording's id",
        "part": "The trial type or condition within the recording, if it has several",
        "n_found": "Epochs or trials that could otherwise have been used",
        "n_lost": "Those left out; the mean, if that differs between pairs or electrodes",
        "lost_percent": "Their share",
    },
)
LOSSES_IN_SECONDS = replace(
    LOSSES.with_columns(["n_found"], "Seconds that could otherwise have been used").with_columns(
        ["n_lost"], "Those that the median channel lost"
    ),
    description="The time that the screening cost, by recording and condition.",
)
_MUCH_PERCENT = 20
_UNEVEN_POINTS = 10
_UNEVEN_P = 0.05
_UNEVEN_P_EACH = 0.01


def count_losses(units: pd.DataFrame) -> pd.DataFrame:
    """From a row per epoch or trial, with `recording`, `part` and `lost` (0 to 1)."""
    lost = units.astype({"lost": float}).groupby(["recording", "part"], sort=False)["lost"]
    return lost.agg(n_found="size", n_lost="sum").reset_index()


def judge_losses(counts: pd.DataFrame, sheet: pd.DataFrame) -> pd.DataFrame:
    """Warns where much is lost, or more on one side of a comparison. Returns the table."""
    counts = counts.loc[counts["n_found"] > 0, ["recording", "part", "n_found", "n_lost"]]
    for name, percent in _percent(counts.groupby("recording", sort=False)).items():
        if percent > _MUCH_PERCENT:
            warn(
                f"{name}: the screening cost {percent:.0f}% of its epochs, trials or time. Look "
                "at its quality figure, and at exclusions.tsv."
            )
    for name, of_recording in counts.groupby("recording", sort=False):
        warn_if_uneven(of_recording, "part", f"{name}: its conditions")
    if counts["recording"].nunique() > 1:
        warn_if_uneven(counts, "part", "the conditions", _UNEVEN_P)
    designed = counts.merge(sheet[["recording", "group", "condition"]], on="recording")
    for column in ("group", "condition"):
        warn_if_uneven(
            designed[designed[column] != ""], column, f"the sheet's {column}s", _UNEVEN_P
        )
    return counts.assign(lost_percent=100 * counts["n_lost"] / counts["n_found"])


def _percent(groups: pd.api.typing.DataFrameGroupBy) -> pd.Series:
    return 100 * groups["n_lost"].sum() / groups["n_found"].sum()


def warn_if_uneven(
    counts: pd.DataFrame, column: str, who: str, alpha: float = _UNEVEN_P_EACH
) -> None:
    sides = counts.groupby(column, sort=False)
    percent = _percent(sides)
    n = sides["n_found"].sum()
    if len(percent) < 2 or np.ptp(percent) <= _UNEVEN_POINTS:
        return
    overall = (percent * n).sum() / n.sum()
    chi_squared = (n * (percent - overall) ** 2).sum() / (overall * (100 - overall))
    if chdtrc(len(percent) - 1, chi_squared) < alpha:
        shares = listing(f"{share:.0f}% of {name}" for name, share in percent.items())
        warn(
            f"{who} were hit unequally by the screening ({shares}). Artefacts too small to be "
            "caught may differ between them too."
        )
