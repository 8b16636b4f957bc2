"""Settings, grouped by the stages that need them."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare

TaskName = Literal["human_detection", "mouse_detection", "human_attention"]
CATCH = "catch trial"
"""The reason that a trial with no stimulus is left out."""

TASK_DEFAULTS: dict[str, dict[str, Any]] = {
    "mouse_detection": {"selection": "matched", "fmax_hz": 100, "max_sfreq_hz": 1000},
    "human_attention": {"conditions": ("attend_in", "attend_out")},
}


class Task(settings.Settings):
    task: TaskName = "human_detection"
    """Which of the paper's data sets yours is like. It picks the claims to test, and the defaults
    of `conditions`, `selection`, `fmax_hz` and `max_sfreq_hz`. `continuous` has the settings of
    [your own experiment](#beta_events-your-own-experiment-params)."""


class Conditions(settings.Settings):
    conditions: tuple[str, str] = ("hit", "miss")
    """The trial types to code as label 1 and label 0 (`attend_in`, `attend_out` for attention).
    If neither occurs, 1/0, true/false and yes/no serve. One-sided tests ask whether beta is lower
    on the first."""

    @field_validator("conditions")
    @classmethod
    def _distinct(cls, conditions: tuple[str, str]) -> tuple[str, str]:
        if conditions[0].casefold() == conditions[1].casefold():
            raise ValueError("must be two different names")
        return conditions


class Window(settings.Settings):
    window_s: settings.Interval = (-1.0, 0.0)
    """The stretch to analyse, in seconds from the stimulus. Its end is not included."""


class Channel(settings.Settings):
    channel: str | None = None
    """The channel to analyse. Needed if a file has several. `C3-Cz` is a bipolar derivation."""


class Sampling(settings.Settings):
    max_sfreq_hz: settings.Positive | None = None
    """Faster recordings are downsampled to this rate (1000 for the mouse task)."""


class Selection(settings.Settings):
    selection: Literal["last", "matched", "all"] = "last"
    """`last` keeps the last `last_n` trials of each condition. `matched` (the mouse task) scores
    trials from licks and matches their stimulus amplitudes. `all` keeps every usable trial."""
    last_n: Annotated[int, Field(ge=1)] = 100
    """The trials kept per condition by `selection: last`."""
    response_s: settings.Positive = 0.7
    """A lick within this time of the stimulus is a detection."""
    no_lick_s: settings.Positive = 1.0
    """A trial with a lick within this time before the stimulus is left out."""
    amplitude_bins: Annotated[int, Field(ge=1)] = 15
    """The bins in which hits and misses are matched."""

    def is_random(self) -> bool:
        return self.selection == "matched"


class BetaBand(settings.Settings):
    band: settings.Band = (15.0, 29.0)
    """The frequencies in Hz at which an event may peak, both ends included."""


class Surrogates(settings.RandomSettings, BetaBand):
    """The band, for a stage that sets it against noise."""


class Spectrogram(BetaBand):
    cycles: Annotated[float, Field(ge=2, le=30)] = 7.0
    """The Morlet wavelet's number of cycles."""
    fmax_hz: settings.Positive = 60.0
    """The top of the spectrogram (100 for the mouse task). It bounds the frequency span."""
    freq_step_hz: Annotated[float, Field(ge=0.1, le=10)] = 1.0
    """The spectrogram's frequency step, and its lowest frequency."""

    def frequencies(self) -> list[float]:
        count = int(self.fmax_hz / self.freq_step_hz + 1e-9)
        return [round(step * self.freq_step_hz, 9) for step in range(1, count + 1)]

    def band_frequencies(self) -> list[float]:
        """Those of `frequencies` that lie in the band."""
        low_hz, high_hz = self.band
        return [hz for hz in self.frequencies() if low_hz - 1e-9 <= hz <= high_hz + 1e-9]

    @model_validator(mode="after")
    def _band_on_the_axis(self) -> Self:
        low, high = self.band
        if high >= self.fmax_hz:
            raise ValueError(f"band reaches {high:g} Hz, so fmax_hz must be above that")
        if len(self.frequencies()) < 3 or not any(low <= f <= high for f in self.frequencies()):
            raise ValueError("band is too narrow for freq_step_hz. Widen it, or lower the step")
        return self


class Threshold(settings.Settings):
    threshold: settings.Positive = 6.0
    """The power that a maximum must exceed to be an event, in factors of the median."""


class Events(Threshold):
    non_overlapping: bool = False
    """Count each unbroken stretch of time above the threshold as one event, at its strongest
    maximum, as in the paper's Figure 11."""


class Sweep(settings.Settings):
    sweep_thresholds: Annotated[tuple[settings.Positive, ...], Field(min_length=2)] = (
        0.25,
        0.5,
        *range(1, 17),
    )
    """The thresholds of Figure 4 and the supplementary analyses."""

    @field_validator("sweep_thresholds")
    @classmethod
    def _ordered(cls, thresholds: tuple[float, ...]) -> tuple[float, ...]:
        return tuple(sorted(set(thresholds)))


class SlidingBins(settings.Settings):
    bin_trials: Annotated[int, Field(ge=1)] = 21
    """The trials in a sliding bin."""


class Trimmings(settings.RandomSettings):
    n_trimmings: settings.Resamples = 1000
    """Random draws for matching the conditions in rate or timing, and for jittering events."""


class Bootstraps(settings.RandomSettings):
    n_bootstraps: settings.Resamples = 10_000
    """Resamples for each recording's interval of detect probability."""


class Params(
    Prepare,
    settings.Example,
    settings.Design,
    Bootstraps,
    Trimmings,
    SlidingBins,
    Sweep,
    Selection,
    Sampling,
    Channel,
    Window,
    Events,
    Spectrogram,
    Conditions,
    Task,
):
    @model_validator(mode="before")
    @classmethod
    def _defaults_of_task(cls, given: dict[str, Any]) -> dict[str, Any]:
        return TASK_DEFAULTS.get(str(given.get("task")), {}) | given
