"""Settings, grouped by the stages that need them."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from rhythmlab.preparation.settings import Prepare
from rhythmlab.settings import Band, Design, Example, Names, Permutations, Positive, Settings, Spans

OneOrTwo = Annotated[Names, Field(min_length=1, max_length=2)]


class Filters(Settings):
    emg_is_envelope: bool = False
    """Skip the high-pass and the rectification, for an envelope or any other slow signal."""
    rectify: bool = True
    """Rectify the EMG after its high-pass. If false, that high-pass is off unless it is set."""
    emg_highpass_hz: Positive | None = 200.0
    """The high-pass before rectifying, or `null` for none."""
    lfp_highpass_hz: Positive | None = 1.0
    """The LFP's single-pole high-pass, applied both ways, or `null` for none."""
    lowpass_hz: Positive | None = 100.0
    """The low-pass of both signals, or `null` for none. They are then subsampled to at least 2.5
    times this, and spectra end here."""


class Chain(Filters):
    emg: OneOrTwo | None = None
    """Two channels to subtract, or one. By default those with EMG in their name."""
    lfp: OneOrTwo | None = None
    """Two channels to subtract, or one. By default those with LFP in their name."""


class Epochs(Spans):
    epoch_s: Annotated[float, Field(gt=0, le=600)] = 1.0
    """The length of an epoch. Epochs do not overlap."""


class Tapers(Settings):
    n_tapers: Annotated[int, Field(ge=1, le=99)] = 5
    """Slepian tapers. The half-bandwidth is (`n_tapers` + 1) / (2 `epoch_s`) Hz."""


class Spectrum(Settings):
    pad_factor: Annotated[int, Field(ge=4, le=64)] = 4
    """Epochs are padded to this many times their length."""
    alpha: Annotated[float, Field(gt=0, lt=1)] = 0.05
    """The chance that unrelated signals exceed the significance level at one frequency."""
    movement_band_hz: Band = (5.0, 15.0)
    """Where to look for the movement's peak in the spectrum of the EMG envelope."""
    longest_delay_s: Annotated[float, Field(gt=0, le=1)] = 0.1
    """The longest delay, either way, that is looked for."""


class CoherenceBand(Settings):
    coherence_band_hz: Band = (5.0, 45.0)
    """The band for the largest coherence, the delay and the broadband LFP power."""


class Reward(Settings):
    rewarded: Names = ()
    """The conditions in which the paper's claim expects more locking. They are set against all
    others."""


class Estimation(Permutations, Spectrum, Tapers, CoherenceBand, Epochs):
    """All that leads from the two signals to their coherence."""


class Shown(Example, CoherenceBand):
    """What the figures of one recording show."""


class Measurable(CoherenceBand, Epochs, Filters):
    """The checks that both modes share."""

    @model_validator(mode="before")
    @classmethod
    def _raw_emg_keeps_its_band(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("rectify") is False:
            return {"emg_highpass_hz": None} | given
        return given

    @model_validator(mode="after")
    def _bands_can_be_measured(self) -> Self:
        for name in ("movement_band_hz", "coherence_band_hz"):
            low, high = getattr(self, name) or self.coherence_band_hz
            if self.lowpass_hz and high > self.lowpass_hz:
                raise ValueError(f"{name} reaches past lowpass_hz. Lower it, or raise that")
            if (high - low) * self.epoch_s < 1:
                raise ValueError(f"{name} is narrower than 1 / epoch_s. Widen it, or lengthen that")
        if not self.rectify and (self.emg_highpass_hz or 0) > 2 * self.coherence_band_hz[0]:
            raise ValueError(
                "with `rectify: false`, emg_highpass_hz would remove coherence_band_hz. Lower it"
            )
        return self


class Params(Prepare, Example, Design, Reward, Estimation, Measurable, Chain):
    pass
