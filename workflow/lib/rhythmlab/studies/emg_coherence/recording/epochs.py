"""Cut each condition's spans into epochs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from rhythmlab.arrays import Analysis, Array
from rhythmlab.errors import InputError, listing, warn
from rhythmlab.io.tables.events import events_frame, is_marker
from rhythmlab.methods.stretches import any_within
from rhythmlab.screening.findings import COUNTS
from rhythmlab.studies.emg_coherence.params import Epochs

FEWEST_EPOCHS = 2


@dataclass(frozen=True)
class ConditionEpochs:
    condition: str
    samples: Array
    """Epochs × samples, as indices."""
    counts: dict[str, int]


def cut_epochs(
    analysis: Analysis, settings: Epochs, default_name: str
) -> Iterator[ConditionEpochs]:
    about, faults, events = analysis["about"], analysis["faults"], analysis["events"]
    sfreq, length = about["sfreq"], round(settings.epoch_s * about["sfreq"])

    spans = condition_spans(events, about, settings, len(faults) / sfreq, default_name)
    for condition, own in spans.groupby("trial_type", sort=False):
        starts, free_from = list[int](), -np.inf
        for onset_s, duration_s in zip(own["onset"], own["duration"], strict=True):
            # Where spans overlap, no sample is used twice.
            first = int(max(round(onset_s * sfreq), free_from))
            starts += range(first, round((onset_s + duration_s) * sfreq) - length + 1, length)
            free_from = starts[-1] + length if starts else free_from
        begin = np.array(starts, dtype=int)
        reasons = {
            "n_outside": (begin < 0) | (begin + length > len(faults)),
            **{
                name: any_within(faults == code, begin, begin + length)
                for code, name in enumerate(COUNTS, start=1)
            },
        }
        dropped = np.select(list(reasons.values()), list(reasons), "")
        counts = {reason: int((dropped == reason).sum()) for reason in reasons}
        counts["n_short_spans"] = int((own["duration"] * sfreq < length - 0.5).sum())
        yield ConditionEpochs(condition, begin[dropped == "", None] + np.arange(length), counts)


def condition_spans(
    events: pd.DataFrame,
    about: Mapping[str, Any],
    settings: Epochs,
    end_s: float,
    default_name: str,
) -> pd.DataFrame:
    whole = events_frame([0.0], [end_s], [default_name])
    if settings.whole_recording:
        return events.assign(trial_type=default_name) if about["is_trials"] else whole
    spans = events[~is_marker(events)].replace({"trial_type": {"": default_name}})
    if spans.empty and len(events) and about["has_events_table"]:
        raise InputError(
            f"{about['path']}: none of its events has a duration. Give each span's length in "
            "seconds, or set params.whole_recording."
        )
    if len(spans) < len(events):
        warn(f"{about['path']}: {len(events) - len(spans)} events with no duration were ignored.")
    spans = spans if len(spans) else whole
    # Labels that differ only in case are one condition, spelt as in the settings or as first seen.
    names = settings.conditions or tuple(spans["trial_type"][::-1])
    spelling = spans["trial_type"].str.casefold().map({name.casefold(): name for name in names})
    if spelling.isna().all():
        raise InputError(
            f"{about['path']}: has none of params.conditions (it has: "
            f"{listing(spans['trial_type'].unique())}). Correct the setting."
        )
    if settings.conditions and (absent := [n for n in names if n not in set(spelling)]):
        warn(f"{about['path']}: has no span of {listing(absent)}.")
    return spans.assign(trial_type=spelling).dropna(subset="trial_type")
