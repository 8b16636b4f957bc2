"""The `prepare:` block of a dataset. Every study's params take these in."""

from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field

from rhythmlab.settings import Names, Settings

NamedReference = Literal["recorded", "average", "laplacian", "bipolar"]
OVER_THE_WHOLE_ARRAY = ("average", "laplacian")
"""The references that mix all electrodes, and so must be kept free of any other lead."""


def _in_any_case(value: Any) -> Any:
    is_named = isinstance(value, str) and value.casefold() in get_args(NamedReference)
    return value.casefold() if is_named else value


ReferenceSetting = Annotated[
    NamedReference | Annotated[Names, Field(min_length=1)], BeforeValidator(_in_any_case)
]


class Prepare(Settings):
    """[Preparation](../docs/preparation.md) explains these. They mean the same in every study. Each
    may also stand in `params`, where it can be swept."""

    reference: ReferenceSetting = "recorded"
    """`recorded`, `average`, `laplacian`, `bipolar`, or a list of the channels whose mean is the
    reference. In `ecog_activation` the default is `average`."""
    reference_electrode: str | None = None
    """The electrode that the file was recorded against, and which is therefore absent or flat. It
    counts as 0 V."""
    ica: bool = False
    """Decompose the channels by ICA and list the components, even if none is to be removed."""
    ica_exclude: tuple[Annotated[int, Field(ge=0)], ...] = ()
    """ICA components to remove, counted from 0. An `ica_exclude` column in the sheet sets them
    per recording."""
