"""The electrode and band that drive the cursor in feedback."""

import re
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.pooling import Pooled
from rhythmlab.studies.ecog_activation.params import FEEDBACK, IMAGERY, MOVEMENT

CASE = {**pooling.SUBJECT, **pooling.CUE}
SCREENING = TableSpec(
    "feedback_screening",
    "Activation in 2 Hz bins, from which the control feature is chosen.",
    {
        **CASE,
        **pooling.CONDITION,
        **pooling.ELECTRODE,
        "low_hz": "The bin is this and the next hertz",
        "activation": "Signed r²",
    },
)
FEATURES = TableSpec(
    "feedback_features",
    "The control feature of each subject and cue.",
    {
        **CASE,
        **pooling.ELECTRODE,
        "low_hz": "Its lowest frequency",
        "high_hz": "Its highest",
        "chosen_from": "`sheet`, or the condition whose screening gave it",
    },
)
_SCREENED_HZ = (4, 130)
_SMOOTHED_BINS = 5


def screen_frequencies(pooled: dict[str, Pooled], cue: str) -> pd.DataFrame:
    """From imagery if there is any, so that feedback does not choose its own feature."""
    source, task, rest = next(
        (pooled[name], task, rest)
        for name in (IMAGERY, MOVEMENT, FEEDBACK)
        if name in pooled
        for trial_type, task, rest in pooled[name].cues()
        if trial_type == cue
    )
    lows_hz = np.arange(_SCREENED_HZ[0], min(_SCREENED_HZ[1], source.power.shape[2] - 1), 2)
    binned = source.power[..., lows_hz].astype(float) + source.power[..., lows_hz + 1]
    grid = pd.MultiIndex.from_product([source.electrodes, lows_hz], names=["electrode", "low_hz"])
    values = activation(binned[task], binned[rest]).ravel()
    return grid.to_frame(index=False).assign(activation=values, condition=source.condition)


def control_feature(
    screening: pd.DataFrame, runs: pd.DataFrame, electrodes: list[str]
) -> dict[str, Any]:
    """The strongest 10 Hz, with the neighbouring bins that have at least half its activation."""
    names, (electrode, band_hz) = runs["recording"].iloc[0], stated_feature(runs, electrodes)
    candidates = screening[screening["electrode"].isin([electrode] if electrode else electrodes)]
    candidates = candidates.dropna()
    smoothed = (
        candidates.groupby("electrode")["activation"]
        .rolling(_SMOOTHED_BINS, center=True, min_periods=1)
        .sum()
    )
    candidates = candidates.assign(activation=smoothed.droplevel(0))
    best = candidates.loc[candidates["activation"].abs().idxmax()]
    own = candidates[candidates["electrode"] == best["electrode"]]
    stretch = (own["activation"] / best["activation"] < 0.5).cumsum()
    inside = own["low_hz"][
        (stretch == stretch[best.name]) & (own["activation"] / best["activation"] >= 0.5)
    ]
    (low_hz, high_hz), source = band_hz or (inside.min(), inside.max() + 1), best["condition"]
    if electrode and band_hz:
        source = "sheet"
    elif source == FEEDBACK:
        warn(f"{names}: the control feature is chosen from feedback itself, which flatters it.")
    return {
        "electrode": best["electrode"],
        "low_hz": low_hz,
        "high_hz": high_hz,
        "chosen_from": source,
    }


def stated_feature(runs: pd.DataFrame, electrodes: list[str]) -> tuple[str, tuple[int, int] | None]:
    """The electrode and the band, as far as the sheet names them."""
    where = runs["recording"].iloc[0]
    stated = [set(runs[column]) - {""} for column in ("control_electrode", "control_hz")]
    if any(len(values) > 1 for values in stated):
        raise InputError(
            f"{where}: its subject's feedback runs name different control features. Keep one."
        )
    name, text = (min(values, default="") for values in stated)
    electrode = next((own for own in electrodes if own.casefold() == name.casefold()), "")
    if name and not electrode:
        raise InputError(
            f"{where}: the control_electrode '{name}' is not a good electrode. "
            f"{suggestion(name, electrodes)}"
        )
    edges = re.fullmatch(r"(\d+)\s*[-– ]\s*(\d+)", text)
    if text and not (edges and 0 < int(edges[1]) <= int(edges[2])):
        raise InputError(f"{where}: control_hz is '{text}'. Write it as in 79-95.")
    return electrode, (int(edges[1]), int(edges[2])) if edges else None
