"""Settings, grouped by the stages that need them."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare, ReferenceSetting

MOVEMENT = "movement"
IMAGERY = "imagery"
FEEDBACK = "feedback"
CONDITIONS = (MOVEMENT, IMAGERY, FEEDBACK)
ACTIVE = "active"
PASSIVE = "passive"
TOP_HZ = 250
FEWEST_ELECTRODES = 3


class Channels(settings.Settings):
    electrodes: settings.Names | None = None
    """The channels to map. By default the ECoG ones, or else all that are not named as EMG, EOG,
    ECG, a glove or a trigger."""
    max_amplitude_ratio: Annotated[float, Field(gt=1)] | None = 5.0
    """A channel this many times larger than the median one is bad. `null` keeps it.
    `screen.noisy_ratio` overrides it."""


class Monitor(settings.Settings):
    emg: Annotated[settings.Names, Field(max_length=2)] | None = None
    """The EMG that shows movement: two channels to subtract, or one. By default those with EMG in
    their name; `[]` for none."""
    glove: str | None = None
    """A channel of finger position, in place of the EMG. By default one with `glove` in its name.
    """
    line_hz: Annotated[float, Field(ge=10)] = 60.0
    """The mains frequency, which is notched out of the EMG with its next two harmonics."""


class Epochs(settings.Settings):
    window_s: settings.Interval = (0.5, 2.0)
    """The stretch to analyse, in seconds from the start of a cue or of the rest after it."""
    rest: settings.Names = ("rest",)
    """The trial types that mark rest. If there are none, rest starts where each cue ends."""
    cues: dict[str, str] | None = None
    """The trial types to analyse, with the names to give them, as in `{T1: left_fist}`. By default
    all but rest, as they are."""
    segment_s: settings.Positive = 0.25
    """The length of a segment in Welch's method."""
    overlap_s: settings.NonNegative = 0.1
    """How much segments overlap."""

    @model_validator(mode="after")
    def _segments_fit(self) -> Self:
        start_s, stop_s = self.window_s
        if start_s < 0 or not self.overlap_s + 0.01 <= self.segment_s <= stop_s - start_s:
            raise ValueError(
                "window_s must start at 0 or later and hold a segment_s, which must exceed "
                "overlap_s"
            )
        return self


class Bands(settings.Settings):
    bands: Annotated[dict[str, settings.Band], Field(min_length=1)] = {
        "lfb": (8.0, 32.0),
        "hfb": (76.0, 100.0),
    }
    """Names and edges in Hz, both included. The paper's claims are about `lfb` and `hfb`."""

    def low_and_high(self) -> list[str]:
        """The lowest band and the highest; one name if there is only one."""
        names = sorted(self.bands, key=self.bands.__getitem__)
        return list(dict.fromkeys([names[0], names[-1]]))

    @model_validator(mode="after")
    def _on_the_spectrum(self) -> Self:
        for name, (low, high) in self.bands.items():
            if low < 1 or high > TOP_HZ or math.ceil(low) > high:
                raise ValueError(
                    f"the band {name} must hold a whole frequency from 1 to {TOP_HZ} Hz"
                )
        return self


class Course(Bands):
    course_s: settings.Interval = (-1.0, 4.0)
    """The stretch around each cue over which the time course of band power is given."""


class Pooling(Bands):
    normalize: Literal["run", "pooled"] = "run"
    """Where power is divided by its mean: in each run, so that a change of gain between runs does
    no harm, or only over a subject's pooled runs."""


class Reshuffles(settings.RandomSettings):
    n_reshuffles: settings.Resamples = 1_000_000
    """Reshuffles of the electrodes, for each overlap."""
    n_surrogates: settings.Resamples = 10_000
    """Smooth surrogate maps, for each overlap."""


class RatioTest(settings.Design):
    n_permutations: settings.Resamples = 100_000
    """Permutations for the test of one band's ratios against the other's, and for any
    comparison."""


class Shown(settings.Settings):
    map_subjects: settings.Names | None = None
    """The subjects whose maps are drawn. By default the first eight."""


class Params(
    Prepare,
    settings.Example,
    Shown,
    RatioTest,
    Reshuffles,
    Monitor,
    Channels,
    Epochs,
    Course,
    Pooling,
):
    reference: ReferenceSetting = "average"
    """The paper's is the common average."""
