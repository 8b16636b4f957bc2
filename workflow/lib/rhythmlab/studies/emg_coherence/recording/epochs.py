"""Cut each condition's spans into epochs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.stretches import any_within
from rhythmlab.preparation.epochs import epochs_in_spans
from rhythmlab.preparation.spans import condition_spans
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
    """`default_name` is the condition of a recording that has no labelled spans."""
    about = analysis["about"]
    faults = analysis["faults"]
    sfreq = about["sfreq"]
    length = round(settings.epoch_s * sfreq)

    events = condition_spans(analysis["events"], about, settings, len(faults) / sfreq, default_name)
    for condition, spans in events.groupby("trial_type", sort=False):
        edges_s = np.column_stack([spans["onset"], spans["onset"] + spans["duration"]])
        starts = epochs_in_spans(np.rint(edges_s * sfreq).astype(int), length)
        is_ruled_out = {"n_outside": (starts < 0) | (starts + length > len(faults))}
        for code, count in enumerate(COUNTS, start=1):
            is_ruled_out[count] = any_within(faults == code, starts, starts + length)
        reasons = np.select(list(is_ruled_out.values()), list(is_ruled_out), "")
        counts = {reason: int((reasons == reason).sum()) for reason in is_ruled_out}
        counts["n_short_spans"] = int((spans["duration"] * sfreq < length - 0.5).sum())
        yield ConditionEpochs(condition, starts[reasons == "", None] + np.arange(length), counts)
