"""Validate a block of the config, and word its problems for a person."""

import reprlib
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from rhythmlab.errors import InputError, suggestion
from rhythmlab.settings import Settings

S = TypeVar("S", bound=Settings)

_BOUNDS = {
    "exclusiveMinimum": "above",
    "minimum": "at least",
    "exclusiveMaximum": "below",
    "maximum": "at most",
}
_SHORT = reprlib.Repr()
_SHORT.maxstring = 200
_SHORT.maxlevel = 3
_NUMBER_ERRORS = ("greater_", "less_", "int_", "float_", "finite_")


def validated(kind: type[S], block: Any, where: str) -> S:
    """`where` is the block's place in the config, such as `params.`."""
    try:
        return kind.model_validate(block)
    except ValidationError as error:
        problems = {_describe(kind, problem, where): None for problem in error.errors()}
        raise InputError("\n".join(problems)) from error


def allowed_range(schema: Mapping[str, Any]) -> str:
    """The bounds in a field's JSON schema, in words. Those of a list are its items'."""
    bounds = [f"{words} {schema[key]:.10g}" for key, words in _BOUNDS.items() if key in schema]
    nested = [*schema.get("anyOf", []), *schema.get("prefixItems", [])]
    nested += [schema[key] for key in ("items", "additionalProperties") if key in schema]
    inner = (allowed_range(part) for part in nested if isinstance(part, Mapping))
    return " and ".join(bounds) or next(filter(None, inner), "")


def _describe(kind: type[Settings], problem: Mapping[str, Any], where: str) -> str:
    message = problem["msg"].removeprefix("Value error, ").replace("Input should", "must")
    if not problem["loc"]:
        return f"{where.rstrip('.')}: {message}." if where else f"{message}."
    key = str(problem["loc"][0])
    cause = problem["type"]
    given = problem["input"]
    if cause in ("extra_forbidden", "invalid_key"):
        return f"{where}{key} is not a setting. {suggestion(key, kind.model_fields)}"
    if cause == "missing":
        return f"{where}{key} is missing. Add it."
    bounds = allowed_range(kind.model_json_schema()["properties"][key])
    if bounds and cause.startswith(_NUMBER_ERRORS):
        whole = "whole " if cause.startswith("int_") else ""
        message = f"must be a {whole}number {bounds}".replace("number at", "number of at")
    if cause == "string_type" and isinstance(given, bool):
        message = (
            "must be text. YAML reads on, off, yes and no as true or false, so put it in quotes"
        )
    verb = "is" if len(problem["loc"]) == 1 else "has"
    message = message.replace("valid tuple", "list").replace("valid dictionary", "block of keys")
    return f"{where}{key} {verb} {_SHORT.repr(given)}, but it {message[0].lower()}{message[1:]}."
