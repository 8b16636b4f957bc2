"""Settings, grouped by the stages that need them."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, TypeAdapter, ValidationError, model_validator

from rhythmlab import settings
from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import RESOURCES
from rhythmlab.settings import (
    Band,
    Design,
    Example,
    Names,
    NonNegative,
    Positive,
    Settings,
)

SFREQ = 256
PROTOCOL = "coga"
PROTOCOL_LEVELS = (3, 6)
_DEEPEST_LEVEL = 10


def _whole_samples(seconds: float) -> float:
    if not (seconds * SFREQ / 2).is_integer():
        raise ValueError(f"must be a multiple of 1/{SFREQ // 2} s, such as 0.5, 1 or 4")
    return seconds


def _ordered(levels: tuple[int, int]) -> tuple[int, int]:
    return min(levels), max(levels)


Level = Annotated[int, Field(ge=1, le=_DEEPEST_LEVEL)]
Seconds = Annotated[float, Field(gt=0, le=60), AfterValidator(_whole_samples)]


class Montage(Settings):
    pairs: Annotated[tuple[str, ...], Field(min_length=1)] | str = PROTOCOL
    """A list such as `[F4-C4--F3-C3]`, the path of a table with `pair` and `class` columns, `coga`
    for our 28 pairs, or `all` for every pair of `derivations`. `F4--F3` is a monopolar pair."""
    derivations: str = PROTOCOL
    """The path of a table with `derivation`, `orientation` and `origin` columns, or `coga`."""

    def derivations_table(self) -> Path:
        return _table(self.derivations, "derivations")

    def pairs_table(self) -> Path | None:
        if isinstance(self.pairs, tuple) or self.pairs == "all":
            return None
        return _table(self.pairs, "pairs")

    def files(self) -> list[Path]:
        return [path for path in (self.derivations_table(), self.pairs_table()) if path]


def _table(setting: str, kind: str) -> Path:
    shipped = RESOURCES / "montages" / f"{PROTOCOL}_{kind}.tsv"
    return shipped if setting == PROTOCOL else Path(setting).expanduser()


class Bands(Settings):
    bands: Annotated[dict[str, Band], Field(min_length=1)] = {
        "low_theta": (3.0, 5.0),
        "high_theta": (5.0, 7.0),
    }
    """Names and edges in Hz. A band is the mean over the bins with low ≤ f < high."""


class Channels(Settings):
    electrode_labels: dict[str, str] = {}
    """Labels for electrodes that cannot be matched by name, as in `{Fp1: E22}`. Not with
    `channels`."""
    eog: Names | None = None
    """The EOG channels. By default those typed or named as EOG; `[]` turns the correction off."""


class Interval(Settings):
    start_s: NonNegative = 0.0
    """Where the analysed interval starts."""
    duration_s: Positive | None = 256.0
    """Its length, or `null` for all the rest. A shorter recording is used to its end."""
    trial_type: str | None = None
    """Use only the spans with this label, and count `start_s` from the first. A `trial_type`
    column in the sheet sets it per recording. In a file of epochs it picks the trials."""
    window_s: settings.Interval | None = None
    """In a file of epochs, the part of each trial to use, in seconds from its event. It takes the
    place of `start_s` and `duration_s`."""


class Cleaning(Settings):
    flat_s: Positive = 0.2
    """A channel that holds one value this long is flat there. `screen.flat_s` overrides it."""
    max_dead_share: Annotated[float, Field(ge=0, lt=1)] = 0.2
    """An electrode that is flat or NaN in more than this share of the epochs is bad, and its pairs
    are missing. Below it, its pairs lose those epochs."""


class Spectrum(Settings):
    epoch_s: Seconds = 2.0
    """The length of an epoch. Bins are 1 / `epoch_s` Hz apart."""
    step_s: Seconds = 1.0
    """The time between the starts of epochs. Unless set, half of `epoch_s`."""
    wavelet_levels: Annotated[tuple[Level, Level], AfterValidator(_ordered)] | None = (
        PROTOCOL_LEVELS
    )
    """The detail levels that the filter keeps, or `null` for no filter. Level k is 128/2^k to
    256/2^k Hz. Unless set, they widen to take in every band."""

    def passband_hz(self) -> tuple[float, float]:
        if self.wavelet_levels is None:
            return 1 / self.epoch_s, SFREQ / 2
        return SFREQ / 2 ** (self.wavelet_levels[1] + 1), SFREQ / 2 ** self.wavelet_levels[0]


class Compared(Design):
    compared: Literal["debiased_coherence", "debiased_wpli"] = "debiased_coherence"
    """The column of coherence.tsv that is compared over subjects."""


class Epoching(Spectrum, Cleaning, Interval, Channels):
    """All that decides which electrodes and epochs are used."""


class Estimation(Prepare, Compared, Epoching, Bands):
    """All but the choice of pairs."""

    @model_validator(mode="before")
    @classmethod
    def _defaults_that_follow_others(cls, given: dict[str, Any]) -> dict[str, Any]:
        follow: dict[str, Any] = {}
        if isinstance(pairs := given.get("pairs"), str) and "--" in pairs and "." not in pairs:
            given = given | {"pairs": [pairs]}
        try:
            epoch_s: float = TypeAdapter(Seconds).validate_python(given.get("epoch_s", 2))
            follow["step_s"] = max(1, round(epoch_s * SFREQ / 4)) * 2 / SFREQ
            bands = Bands.model_validate({k: v for k, v in given.items() if k == "bands"}).bands
        except ValidationError:  # the fields themselves will say what is wrong
            return given
        low_hz = min(low for low, _ in bands.values())
        high_hz = max(high for _, high in bands.values())
        finest = math.floor(math.log2(SFREQ / high_hz))
        deepest = math.ceil(math.log2(SFREQ / 2 / low_hz)) if low_hz else _DEEPEST_LEVEL
        follow["wavelet_levels"] = (
            max(1, min(PROTOCOL_LEVELS[0], finest)),
            min(_DEEPEST_LEVEL, max(PROTOCOL_LEVELS[1], deepest)),
        )
        return follow | given

    @model_validator(mode="after")
    def _bands_can_be_measured(self) -> Self:
        bottom, top = self.passband_hz()
        for name, (low, high) in self.bands.items():
            if low == 0 or high > SFREQ / 2:
                raise ValueError(f"the band {name} must lie above 0 Hz and up to {SFREQ // 2} Hz")
            if self.wavelet_levels and (low < bottom or high > top):
                raise ValueError(
                    f"the band {name} lies outside the filter's {bottom:g}–{top:g} Hz. Widen "
                    "wavelet_levels, or leave it out"
                )
            if math.ceil(low * self.epoch_s - 1e-9) >= high * self.epoch_s - 1e-9:
                raise ValueError(f"the band {name} holds no bin. Widen it, or lengthen epoch_s")
        return self


class Params(Example, Estimation, Montage):
    pass
