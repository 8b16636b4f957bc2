"""Cut each condition's spans into epochs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rhythmlab.arrays import Analysis, Array
from rhythmlab.methods.stretches import any_within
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
