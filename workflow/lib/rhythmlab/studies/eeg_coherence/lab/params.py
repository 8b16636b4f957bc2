"""Settings, grouped by the stages that need them."""

from typing import Literal, Self

from pydantic import model_validator

from rhythmlab.settings import AllOrNames, Settings
from rhythmlab.studies.eeg_coherence.params import Estimation


class Cap(Settings):
    channels: AllOrNames = "all"
    """`all` for every EEG channel, or a list. `F3-C3` is a bipolar derivation."""
    reference: Literal["recorded", "average"] = "recorded"
    """`average` subtracts the mean of all the file's EEG channels that are usable in each epoch,
    whichever are listed."""


class Params(Estimation, Cap):
    """These apply with `channels`, and every two of those are then a pair."""

    @model_validator(mode="after")
    def _channels_go_by_their_labels(self) -> Self:
        if self.electrode_labels or self.reference_electrode:
            raise ValueError(
                "electrode_labels and reference_electrode go with `pairs`, not with `channels`"
            )
        return self
