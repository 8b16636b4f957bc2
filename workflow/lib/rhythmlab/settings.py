"""The base class and field types of every block of the config."""

import re
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, field_validator
from pydantic_core.core_schema import ValidationInfo

S = TypeVar("S", bound="Settings")


class Settings(BaseModel):
    """Each field's docstring is its entry in the config reference."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        validate_default=True,
        defer_build=True,
    )

    key_prefix: ClassVar[str] = ""
    """A job gets all its settings in one mapping, and this keeps two blocks' keys apart."""

    @field_validator("*", mode="before")
    @classmethod
    def _undo_yaml_guesses(cls, value: Any, info: ValidationInfo) -> Any:
        # YAML reads `no` and `on` as booleans, which would pass for 0 and 1, and `1e4` as text.
        expected = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, bool) and expected in (int, float):
            raise ValueError("must be a number")
        if expected is int and isinstance(value, str) and re.fullmatch(r"[\d.]+[eE]\+?\d+", value):
            return float(value)
        return value

    def for_job(self) -> dict[str, Any]:
        return {self.key_prefix + key: value for key, value in self.model_dump(mode="json").items()}

    def only(self, kind: type[S]) -> S:
        """The fields that belong to `kind`, which is one of this block's base classes."""
        return kind.model_construct(**{name: getattr(self, name) for name in kind.model_fields})

    def is_random(self) -> bool:
        """Whether a stage with these settings draws random numbers, and so depends on the seed."""
        return False

    def files(self) -> list[Path]:
        """The tables that these settings name. A stage reruns when one of them changes."""
        return []


class RandomSettings(Settings):
    """Those of a stage that always draws random numbers."""

    def is_random(self) -> bool:
        return True


def _rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise ValueError("must be [low, high], with low below high")
    return pair


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("must be two numbers, as in [low, high]")
    return value


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]
Interval = Annotated[tuple[float, float], BeforeValidator(_pair), AfterValidator(_rising)]
Band = Annotated[tuple[NonNegative, NonNegative], BeforeValidator(_pair), AfterValidator(_rising)]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
AllOrNames = Literal["all"] | Annotated[Names, Field(min_length=1)]
Resamples = Annotated[int, Field(ge=100, le=10_000_000)]


class Permutations(RandomSettings):
    n_permutations: Resamples = 10_000
    """Shuffles for each permutation test."""


class Example(Settings):
    example: str | None = None
    """The recording shown in figures of a single one. By default the first."""


class Design(Permutations):
    covariates: Names = ()
    """Columns of the sheet that the [comparisons](../docs/comparisons.md) allow for."""
    scores: Names = ()
    """Numeric columns of the sheet, such as a clinical score, to set the measures against."""


class Spans(Settings):
    conditions: Annotated[Names, Field(min_length=1)] | None = None
    """The trial types to analyse. By default every one that has a duration."""
    whole_recording: bool = False
    """Ignore the events, but for BAD spans. This is automatic if no event has a duration."""
