"""Settings, grouped by the stages that need them."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare
from rhythmlab.studies.beta_events.params import (
    TASK_DEFAULTS,
    Conditions,
    Events,
    Selection,
    Spectrogram,
    Window,
)

CONTINUOUS = "continuous"


class Channels(settings.Settings):
    channels: settings.AllOrNames = "all"
    """`all` for every channel of the brain, or a list. `C3-Cz` is a bipolar derivation."""


class Task(settings.Settings):
    task: Literal["continuous", "human_detection", "mouse_detection", "human_attention"] = (
        "human_detection"
    )
    """`continuous` analyses labelled spans or the whole file. The others cut trials as the paper
    does, and then `conditions` names two trial types."""


class Around(settings.Settings):
    around: settings.Names = ()
    """Trial types, such as a movement's, around whose onsets to give the rate."""
    around_s: settings.Interval = (-2.0, 3.0)
    """The stretch around each of those."""
    around_bin_s: Annotated[float, Field(ge=0.02, le=600)] = 0.25
    """The width of a bin in that stretch."""


class Stretches(Selection, Window, Around, settings.Spans, Channels, Task):
    """What of a recording is analysed."""

    max_sfreq_hz: settings.Positive | None = None
    """Faster trials are downsampled to this rate. A continuous recording is thinned by the largest
    whole factor that leaves this rate, which is then 250 unless set; `null` keeps its own."""


class Detection(Spectrogram):
    detector: Literal["spectrogram", "envelope"] = "spectrogram"
    """`spectrogram` is the paper's: maxima above `threshold` times the median. `envelope` takes the
    stretches in which the band's amplitude is above its `percentile`."""


class Chance(settings.RandomSettings):
    surrogate_s: Annotated[float, Field(ge=0, le=3600)] = 300.0
    """The seconds of noise with the same spectrum that give each rate's chance level; 0 for
    none."""


class Thresholds(Events):
    percentile: Annotated[float, Field(ge=50, le=99)] = 75.0
    """The envelope's threshold."""
    min_duration_s: settings.NonNegative = 0.1
    """The time that the envelope must stay above it."""
    threshold_scope: Literal["subject", "recording", "condition"] = "subject"
    """What a channel's median or percentile is taken over: all of a subject's recordings and
    conditions, each recording, or each condition. The last two hide differences in power."""
    baseline: str | None = None
    """Take it over this one of the subject's conditions, such as `rest`, and apply it to all."""


class Params(Prepare, settings.Example, settings.Design, Chance, Thresholds, Detection, Stretches):
    """These apply with `task: continuous`, or with `channels`."""

    @model_validator(mode="before")
    @classmethod
    def _defaults_of_task(cls, given: dict[str, Any]) -> dict[str, Any]:
        if given.get("task") == CONTINUOUS:
            return {"max_sfreq_hz": 250} | given
        of_task = TASK_DEFAULTS.get(str(given.get("task")), {})
        return {"conditions": Conditions().conditions} | of_task | given

    @model_validator(mode="after")
    def _fit_together(self) -> Self:
        if self.baseline and self.threshold_scope != "subject":
            raise ValueError("baseline needs `threshold_scope: subject`. Take one of them out")
        if self.around and (self.threshold_scope == "condition" or self.task != CONTINUOUS):
            raise ValueError(
                "around needs `task: continuous`, and a threshold that conditions share"
            )
        n_conditions = len({name.casefold() for name in self.conditions or ()})
        if self.task != CONTINUOUS and n_conditions != 2:
            raise ValueError("trials need two different names in conditions")
        if not self.band[0]:
            raise ValueError("band must start above 0 Hz")
        return self

    def idle(self) -> list[str]:
        """The settings that were given, and that the task or the detector has no use for."""
        if self.task == CONTINUOUS:
            unused = {*Selection.model_fields, "window_s"}
        else:
            unused = {"whole_recording"}
        if self.detector == "envelope":
            unused |= {"threshold", "cycles"}
        else:
            unused |= {"percentile", "min_duration_s"}
        fields = type(self).model_fields
        return [key for key in sorted(unused) if getattr(self, key) != fields[key].default]
