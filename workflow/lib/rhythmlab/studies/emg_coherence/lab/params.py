"""Settings, grouped by the stages that need them."""

from typing import Annotated

from pydantic import Field

from rhythmlab.preparation.settings import Prepare
from rhythmlab.settings import AllOrNames, Band, Design, Example, RandomSettings, Resamples
from rhythmlab.studies.emg_coherence.params import (
    CoherenceBand,
    Epochs,
    Filters,
    Measurable,
    Tapers,
)


class Pairs(Filters):
    lfp_channels: AllOrNames = "all"
    """The cortical channels: `all`, or a list. `C3-Cz` is a bipolar derivation."""
    emg_channels: AllOrNames = "all"
    """The muscles, likewise. `all` takes the channels that are typed or named as EMG."""


class Estimation(RandomSettings, Tapers, CoherenceBand, Epochs):
    pad_factor: Annotated[int, Field(ge=1, le=64)] = 1
    """Epochs are padded to this many times their length."""
    alpha: Annotated[float, Field(gt=0, lt=1)] = 0.05
    """The chance that unrelated signals exceed the corrected level anywhere in a recording's
    condition: on any pair, at any frequency of `coherence_band_hz`."""
    n_surrogates: Resamples = 2000
    """Draws for that level."""
    movement_band_hz: Band | None = None
    """If set, peaks.tsv is at the peak of the EMG's power in this band, as in the paper. By default
    it is at the largest coherence."""


class Params(Prepare, Example, Design, Estimation, Measurable, Pairs):
    """These apply with `lfp_channels` or `emg_channels`, and every pair is then analysed."""
