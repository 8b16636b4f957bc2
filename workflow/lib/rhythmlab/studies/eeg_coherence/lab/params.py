"""Settings, grouped by the stages that need them."""

from typing import Self

from pydantic import model_validator

from rhythmlab.settings import AllOrNames, Settings
from rhythmlab.studies.eeg_coherence.params import Estimation


class Cap(Settings):
    channels: AllOrNames = "all"
    """`all` for every EEG channel, or a list. `F3-C3` is a bipolar derivation."""


class Params(Estimation, Cap):
    """These apply with `channels`, and every two of those are then a pair."""

    @model_validator(mode="after")
    def _channels_go_by_their_labels(self) -> Self:
        if self.electrode_labels:
            raise ValueError("electrode_labels goes with `pairs`, not with `channels`")
        return self
