"""Settings, grouped by the stages that need them."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare
from rhythmlab.studies.phase_coding.params import Amplifier, Cycles, Partners

Grid = Annotated[
    tuple[Annotated[float, Field(ge=0.5, le=2000)], ...],
    Field(min_length=1, max_length=200),
    AfterValidator(lambda values: tuple(sorted(set(values)))),
]


class Task(settings.Settings):
    task: Literal["continuous"] = "continuous"
    """It analyses labelled spans or the whole file. Leave it out for the paper's trials."""


class Lfps(Partners):
    lfp_channels: settings.Names = ()
    """Set every unit against each of these, in place of `pairs` and `distance_mm`. `e1-e2` is a
    bipolar derivation."""
    pool_units: bool = False
    """Whether an electrode's sorted units count as one."""
    coupling_channels: settings.AllOrNames | None = "all"
    """The channels that get a comodulogram: `all`, a list, or `null` for none."""

    @model_validator(mode="after")
    def _one_way_to_pair(self) -> Self:
        if self.lfp_channels and self.pairs:
            raise ValueError("lfp_channels and pairs both say which LFP to use. Keep one")
        return self


class Frequencies(settings.Settings):
    fmin_hz: Annotated[float, Field(ge=0.1)] = 1.0
    """The spectrum of locking starts here, and rises in sixths of an octave."""
    fmax_hz: Annotated[float, Field(le=1000)] = 128.0
    """It ends here."""
    cycles: Cycles = 7.0
    """The kernel's length. Its response falls to half at 1/`cycles` of its frequency either way."""
    phase_hz: Grid = tuple(range(2, 17))
    """The comodulogram's slow frequencies."""
    amplitude_hz: Grid = tuple(range(30, 171, 10))
    """Its fast ones."""

    def grid_hz(self) -> list[float]:
        grid = (self.fmin_hz * 2 ** (k / 6) for k in range(84))
        return [freq_hz for freq_hz in grid if freq_hz <= self.fmax_hz * (1 + 1e-9)]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.fmin_hz > self.fmax_hz:
            raise ValueError("fmin_hz must be at most fmax_hz")
        return self


class Measuring(Frequencies, Amplifier):
    min_spikes: Annotated[int, Field(ge=2)] = 50
    """The spikes that a unit needs in a condition."""
    n_shifts: Annotated[int, Field(ge=20, le=5000)] = 200
    """At least so many time shifts make each test. The lowest p is about one over this."""
    average_s: Annotated[float, Field(ge=0.01, le=10)] = 0.3
    """The spike-triggered average reaches this far either way."""


class Params(Prepare, settings.Example, settings.Design, Measuring, Lfps, settings.Spans, Task):
    """These apply with `task: continuous`."""
