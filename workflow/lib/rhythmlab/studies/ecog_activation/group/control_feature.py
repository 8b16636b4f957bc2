"""The electrode and band that drive the cursor in feedback."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.errors import InputError, suggestion, warn
from rhythmlab.io.results import TableSpec
from rhythmlab.methods.activation import activation
from rhythmlab.studies.ecog_activation.group import pooling
from rhythmlab.studies.ecog_activation.group.pooling import Cue, Pooled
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
    """The cue's activation at each electrode, in 2 Hz bins."""
    source, (_, is_task, is_rest) = next(_screenable(pooled, cue))
    lowest_hz, highest_hz = _SCREENED_HZ
    lows_hz = np.arange(lowest_hz, min(highest_hz, source.power.shape[2] - 1), 2)
    binned = source.power[..., lows_hz].astype(float) + source.power[..., lows_hz + 1]
    grid = pd.MultiIndex.from_product([source.electrodes, lows_hz], names=["electrode", "low_hz"])
    values = activation(binned[is_task], binned[is_rest]).ravel()
    return grid.to_frame(index=False).assign(activation=values, condition=source.condition)


def _screenable(pooled: dict[str, Pooled], trial_type: str) -> Iterator[tuple[Pooled, Cue]]:
    """The runs with this cue. Imagery comes first, so that feedback does not choose for itself."""
    for condition in (IMAGERY, MOVEMENT, FEEDBACK):
        if condition in pooled:
            for cue in pooled[condition].cues():
                if cue.trial_type == trial_type:
                    yield pooled[condition], cue


def control_feature(
    screening: pd.DataFrame, runs: pd.DataFrame, electrodes: list[str]
) -> dict[str, Any]:
    """The strongest 10 Hz, with the neighbouring bins that have at least half its activation.

    An electrode or a band that the sheet states is taken as it is.
    """
    stated_electrode, stated_hz = stated_feature(runs, electrodes)
    allowed = [stated_electrode] if stated_electrode else electrodes
    candidates = screening[screening["electrode"].isin(allowed)].dropna()
    by_electrode = candidates.groupby("electrode")["activation"]
    smoothed = by_electrode.rolling(_SMOOTHED_BINS, center=True, min_periods=1).sum()
    candidates = candidates.assign(activation=smoothed.droplevel(0))
    best = candidates.loc[candidates["activation"].abs().idxmax()]
    bins = candidates[candidates["electrode"] == best["electrode"]]
    low_hz, high_hz = stated_hz or _band_at_half_height(bins, best)

    source = best["condition"]
    if stated_electrode and stated_hz:
        source = "sheet"
    elif source == FEEDBACK:
        where = runs["recording"].iloc[0]
        warn(f"{where}: the control feature is chosen from feedback itself, which flatters it.")
    return {
        "electrode": best["electrode"],
        "low_hz": low_hz,
        "high_hz": high_hz,
        "chosen_from": source,
    }


def _band_at_half_height(bins: pd.DataFrame, peak: pd.Series) -> tuple[int, int]:
    """In Hz, the unbroken stretch of bins around `peak` that have at least half its activation."""
    height = bins["activation"] / peak["activation"]
    stretch = (height < 0.5).cumsum()  # each weak bin starts a new one
    lows_hz = bins["low_hz"][(stretch == stretch[peak.name]) & (height >= 0.5)]
    return lows_hz.min(), lows_hz.max() + 1


def stated_feature(runs: pd.DataFrame, electrodes: list[str]) -> tuple[str, tuple[int, int] | None]:
    """The electrode and the band, as far as the sheet names them."""
    where = runs["recording"].iloc[0]
    names = set(runs["control_electrode"]) - {""}
    bands = set(runs["control_hz"]) - {""}
    if len(names) > 1 or len(bands) > 1:
        raise InputError(
            f"{where}: its subject's feedback runs name different control features. Keep one."
        )
    name = min(names, default="")
    electrode = next((good for good in electrodes if good.casefold() == name.casefold()), "")
    if name and not electrode:
        raise InputError(
            f"{where}: the control_electrode '{name}' is not a good electrode. "
            f"{suggestion(name, electrodes)}"
        )
    text = min(bands, default="")
    if not text:
        return electrode, None
    edges = re.fullmatch(r"(\d+)\s*[-– ]\s*(\d+)", text)
    if not (edges and 0 < int(edges[1]) <= int(edges[2])):
        raise InputError(f"{where}: control_hz is '{text}'. Write it as in 79-95.")
    return electrode, (int(edges[1]), int(edges[2]))
