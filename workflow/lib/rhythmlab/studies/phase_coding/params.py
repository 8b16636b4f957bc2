"""Settings, grouped by the stages that need them."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare

OBJECT_COLUMNS = ("object1", "object2")
Cycles = Annotated[float, Field(ge=2, le=20)]


class Timeline(settings.Settings):
    trial_s: settings.Interval = (-1.0, 3.5)
    """The stretch to analyse, in seconds from the first object."""
    baseline_s: settings.Interval = (-1.0, 0.0)
    """The stretch against which power is given as a change."""
    delay_s: settings.Interval = (2.0, 3.0)
    """The memory delay. Phase-dependent coding is measured in each half of it."""

    @model_validator(mode="after")
    def _inside_the_trial(self) -> Self:
        if self.trial_s[1] - self.trial_s[0] < 0.5:
            raise ValueError("trial_s must be at least 0.5 s long")
        for name in ("baseline_s", "delay_s"):
            start, stop = getattr(self, name)
            if start < self.trial_s[0] or stop > self.trial_s[1] or stop - start < 0.25:
                raise ValueError(f"{name} must lie within trial_s, and be at least 0.25 s long")
        return self


class Objects(Timeline):
    objects_s: tuple[settings.Interval, ...] = ((0.0, 0.5), (1.5, 2.0))
    """When the objects are shown. It only shades the figures."""


class Frequencies(settings.Settings):
    slow_hz: Annotated[float, Field(ge=2)] = 3.0
    """The slow rhythm, whose phase the fast one's amplitude may follow."""
    fast_hz: settings.Positive = 32.0
    """The fast rhythm."""
    fmax_hz: Annotated[float, Field(ge=16, le=400)] = 162.0
    """The spectra run from 2 Hz to this, in sixths of an octave."""
    cycles: Cycles = 2.0
    """The kernel's length. Two cycles resolve about an octave, and more blur time instead."""

    @property
    def reach_s(self) -> float:
        """How far the longest kernel sees."""
        return self.cycles / 4

    def grid_hz(self) -> list[float]:
        grid_hz = (2 * 2 ** (step / 6) for step in range(48))
        return [freq_hz for freq_hz in grid_hz if freq_hz <= self.fmax_hz]

    def key_hz(self) -> list[float]:
        return [self.slow_hz, self.fast_hz]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.slow_hz < self.fast_hz <= self.fmax_hz:
            raise ValueError("slow_hz must be below fast_hz, and fast_hz at most fmax_hz")
        return self


class Amplifier(settings.Settings):
    transfer_function: str | None = None
    """The path of a table with the recording system's `freq_hz`, `gain` and `phase_rad`. The LFP
    is divided by it."""

    def files(self) -> list[Path]:
        return [Path(self.transfer_function).expanduser()] if self.transfer_function else []


class Conditioning(Amplifier):
    filter_hz: settings.Band | None = (1.0, 250.0)
    """The LFP's band-pass, or `null` for none."""
    max_sfreq_hz: Annotated[float, Field(ge=100)] = 1000.0
    """A faster LFP is downsampled to this rate."""


class Partners(settings.Settings):
    distance_mm: settings.NonNegative = 1.0
    """Spikes are paired with the LFP of an electrode this far away, within 25%. 0 is their own."""
    pairs: dict[str, str] = {}
    """Each spiking electrode's LFP electrode, as in `{e1: e2}`, in place of `distance_mm`."""
    pool_units: bool = True
    """Whether an electrode's sorted units count as one."""
    bridge_ms: settings.Interval | None = None
    """Bridge an electrode's LFP over this stretch around each of its own spikes, as in `[-2, 6]`,
    so that less of their waveform leaks into it. An electrode with no channel of its name counts as
    the one that `pairs` gives it."""

    @model_validator(mode="after")
    def _bridge_spans_the_spike(self) -> Self:
        if self.bridge_ms and not -50 <= self.bridge_ms[0] < 0 < self.bridge_ms[1] <= 50:
            raise ValueError("bridge_ms must start before 0 and end after it, within 50 ms")
        return self


class Sites(Partners):
    min_trials: Annotated[int, Field(ge=10)] = 200
    """The correct trials that a site needs, between its first spike and its last."""
    min_rate_hz: settings.NonNegative = 2.0
    """The firing rate that it needs in the delay."""
    far_distance_mm: settings.Positive = 3.0
    """The distance for the control of spatial specificity."""


class Binning(settings.Settings):
    n_bins: Annotated[int, Field(ge=6, le=36)] = 12
    """Phase bins."""


class SiteResampling(settings.Settings):
    n_rate_permutations: settings.Resamples = 1000
    """Shuffles of the objects, for each site's information in firing rates."""
    n_replacements: Annotated[int, Field(ge=10, le=10_000)] = 100
    """Draws of the correct trials that error trials replace."""


class Informative(settings.Settings):
    information_p: Annotated[float, Field(gt=0, le=1)] = 0.01
    """Coding is measured on sites whose rate in the delay tells of every object at this p. 1 takes
    all sites."""


class Bootstraps(settings.RandomSettings):
    n_bootstraps: settings.Resamples = 1000
    """Resamples of the sites, for standard errors."""


class Resampling(settings.Permutations, Bootstraps):
    """Both kinds, for the stages that test over sites."""


class Chance(settings.Settings):
    chance: Annotated[float, Field(gt=0, lt=1)] = 1 / 12
    """The share of trials that guessing gets right."""


class Params(
    Prepare,
    settings.Design,
    Bootstraps,
    SiteResampling,
    Chance,
    Informative,
    Binning,
    Sites,
    Conditioning,
    Frequencies,
    Objects,
):
    @model_validator(mode="after")
    def _filter_passes_the_spectrum(self) -> Self:
        if self.filter_hz is None:
            return self
        low_hz, high_hz = self.filter_hz
        if not (0 < low_hz <= 2 and high_hz >= self.fmax_hz):
            raise ValueError("filter_hz must start above 0 and pass 2 Hz to fmax_hz. Change either")
        return self
