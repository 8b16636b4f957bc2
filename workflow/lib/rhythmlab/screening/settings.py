"""The `screen:` block of a dataset."""

from typing import Annotated, Literal

from pydantic import Field

from rhythmlab.settings import NonNegative, Positive, Settings

Ratio = Annotated[float, Field(gt=1)]


class Screen(Settings):
    """[Screening](../docs/screening.md) explains these. `screen: false` is short for
    `screen: {detect: false}`."""

    detect: bool = True
    """If false, only what the file marks, NaN and flat stretches are left out, and hum stays in."""
    artefact_ratio: Ratio | None = 5.0
    """Half a second with this many times the channel's usual amplitude is an artefact. `null`
    looks for none."""
    rhythm_ratio: Ratio = 12.0
    """The same for a stretch that is large mainly at 8–30 Hz, as alpha and beta bursts are."""
    noisy_ratio: Ratio | None = 5.0
    """A channel with this many times the median channel's amplitude is noisy. `null` keeps it."""
    bridge_ratio: Annotated[float, Field(gt=0, lt=1)] | None = 0.2
    """Two channels are bridged if their difference is under this share of that between other
    neighbours. `null` keeps them."""
    flat_s: Positive = 0.2
    """A channel that holds one value this long is flat there."""
    max_artefact_share: Annotated[float, Field(gt=0, le=1)] = 0.33
    """A channel with artefacts of its own for more of the time than this is left out whole."""
    mains_hz: Literal["auto", 50, 60] | None = "auto"
    """The mains frequency, whose harmonics are removed where they show. `null` leaves hum in."""
    bounce_s: NonNegative = 0.05
    """An event that repeats an equal one within this time is a doubled trigger."""
    exclusions: str | None = None
    """The path of an edited copy of exclusions.tsv. Its rows take the place of the detectors'."""
    also_detect: bool = False
    """Leave out what the detectors find as well as the rows of `exclusions`."""
