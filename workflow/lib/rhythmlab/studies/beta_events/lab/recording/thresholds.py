"""Each channel's threshold, from the first pass over all of a subject's recordings."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from rhythmlab.arrays import Analyses, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.methods.quantiles import pooled_quantile
from rhythmlab.preparation.names import channel_key
from rhythmlab.preparation.spans import WHOLE_RECORDING
from rhythmlab.screening.findings import SET_ASIDE
from rhythmlab.studies.beta_events.lab.params import Thresholds

_SCOPES = {
    "subject": "all the subject's conditions",
    "recording": "this recording",
    "condition": "this condition",
}


@dataclass(frozen=True)
class ChannelThresholds:
    """They are NaN where nothing gives a threshold."""

    power: Array
    """Channels × conditions × the detector's levels."""
    median: Array
    """The median power, in the same shape."""
    basis_s: Array
    """Channels × conditions: the time that they were taken over."""


class _Condition(NamedTuple):
    """A condition may be named in the sheet, by a span, or by both."""

    in_sheet: str
    span: str


class _Distribution(NamedTuple):
    """Of one channel's power, in one recording and condition."""

    recording: str
    condition: _Condition
    quantiles: Array
    seconds: float


def set_thresholds(
    recording: str, levels: Analyses, item: str, settings: Thresholds, is_envelope: bool
) -> ChannelThresholds:
    """`levels` are those of all the subject's recordings, and their `item` has the quantiles."""
    by_channel = _distributions(levels, item)
    measured = {each.condition for of_channel in by_channel.values() for each in of_channel}
    if settings.baseline and measured == {("", WHOLE_RECORDING)}:
        warn(f"{recording}: has no conditions, so all of it serves as its params.baseline.")
        settings = settings.model_copy(update={"baseline": None})

    about = levels[recording]["about"]
    shape = levels[recording][item].shape[:3]
    power = np.full(shape, np.nan)
    median = np.full(shape, np.nan)
    basis_s = np.zeros(shape[:2])
    conditions = _conditions(about)
    is_shared = settings.threshold_scope != "condition"
    for channel, name in enumerate(about["channels"]):
        for number, condition in enumerate(conditions[:1] if is_shared else conditions):
            basis = [
                each
                for each in by_channel[channel_key(name)]
                if _counts_for(each, recording, condition, settings)
            ]
            if not basis:
                continue
            quantiles = np.array([each.quantiles for each in basis])
            seconds = np.array([each.seconds for each in basis])
            cells = channel, slice(None) if is_shared else number
            median[cells] = pooled_quantile(quantiles, seconds, 0.5)
            if is_envelope:
                power[cells] = pooled_quantile(quantiles, seconds, settings.percentile / 100)
            else:
                power[cells] = settings.threshold * median[cells]
            basis_s[cells] = seconds.sum()
    if not basis_s.any():
        raise InputError(
            f"{listing(levels)}: none has the condition '{settings.baseline}', which "
            f"params.baseline names. Correct that, or the sheet's `subject`. {SET_ASIDE}"
        )
    return ChannelThresholds(power, median, basis_s)


def mixes_conditions(levels: Analyses, settings: Thresholds) -> bool:
    """Whether a threshold over these recordings depends on which conditions they have."""
    if settings.baseline or settings.threshold_scope == "condition":
        return False
    conditions = {name for measured in levels.values() for name in _conditions(measured["about"])}
    return len(conditions) > 1


def threshold_in_words(settings: Thresholds, is_envelope: bool) -> str:
    if is_envelope:
        level = f"percentile {settings.percentile:g} of the envelope"
    else:
        level = f"{settings.threshold:g} × the median power"
    if settings.baseline:
        return f"{level} over the subject's {settings.baseline}"
    return f"{level} over {_SCOPES[settings.threshold_scope]}"


def _conditions(about: dict[str, Any]) -> list[_Condition]:
    in_sheet = about["sheet_condition"].casefold()
    return [_Condition(in_sheet, span.casefold()) for span in about["conditions"]]


def _distributions(levels: Analyses, item: str) -> dict[tuple[str, str], list[_Distribution]]:
    """By channel, however each file spells it."""
    by_channel = defaultdict(list)
    for recording, measured in levels.items():
        about = measured["about"]
        quantiles = measured[item]
        seconds = measured["seconds"]
        conditions = _conditions(about)
        for channel, condition in np.argwhere(np.isfinite(quantiles[..., 0, 0])).tolist():
            cell = channel, condition
            by_channel[channel_key(about["channels"][channel])].append(
                _Distribution(recording, conditions[condition], quantiles[cell], seconds[cell])
            )
    return by_channel


def _counts_for(
    other: _Distribution, recording: str, condition: _Condition, settings: Thresholds
) -> bool:
    if settings.baseline:
        return settings.baseline.casefold() in other.condition
    if settings.threshold_scope == "condition":
        return other.condition == condition
    return settings.threshold_scope == "subject" or other.recording == recording
