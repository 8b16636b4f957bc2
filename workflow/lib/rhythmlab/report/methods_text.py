"""A methods paragraph from the settings that were used. Its wording is in resources/methods."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
from markupsafe import Markup, escape

from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import format_number, plain_number


@dataclass(frozen=True)
class Facts:
    """What was really done, so that no step is named that had nothing to work on."""

    screening: Callable[..., str]
    """Its sentences, given what the study spares."""
    column: Callable[[str, str], list[Any]]
    """Of one of the dataset's tables; empty if the table lacks it."""
    is_compared: bool


def methods_paragraph(
    study: str, params: Mapping[str, Any], defaults: Mapping[str, Any], facts: Facts
) -> Markup:
    """HTML in which every changed setting, and every addition to the paper, is marked."""
    mentioned = set()

    def worded(name: str, value: Any) -> str:
        # Two numbers are a range, unless the setting takes any number of them.
        return _worded(value, is_list=isinstance(own := defaults[name], list) and len(own) != 2)

    def setting(name: str, *, ours: bool = False) -> Markup:
        mentioned.add(name)
        if params[name] == defaults[name]:
            return Markup("{}").format(worded(name, params[name]))
        source = "default" if ours or study.endswith("/lab") else "paper"
        changed = Markup("<mark>{} [{}: {}]</mark>")
        return changed.format(worded(name, params[name]), source, worded(name, defaults[name]))

    def has(pattern: str) -> bool:
        """Whether a statistic of such a name could be computed."""
        found = zip(*(facts.column("statistics", key) for key in ("name", "value")), strict=True)
        return any(re.fullmatch(pattern, name) and not math.isnan(value) for name, value in found)

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(RESOURCES / "methods"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["span"] = _span
    environment.tests["known"] = lambda value: not math.isnan(float(value or "nan"))
    text = environment.get_template(f"{study}.jinja").render(
        setting=setting, params=params, has=has, **vars(facts)
    )
    others = [
        f"{name} = {worded(name, value)}"
        for name, value in params.items()
        if name not in mentioned and value != defaults[name]
    ]
    if others:
        text += f" <mark>Other settings off their defaults: {escape('; '.join(others))}.</mark>"
    return Markup(" ".join(text.split()))


def _span(values: Sequence[float]) -> str:
    return "–".join(dict.fromkeys(map(plain_number, (min(values), max(values)))))


def _worded(value: Any, *, is_list: bool = False) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {_worded(item)}" for key, item in value.items()) or "none"
    if isinstance(value, list):
        is_range = (
            not is_list and len(value) == 2 and all(isinstance(end, int | float) for end in value)
        )
        return (" to " if is_range else ", ").join(map(_worded, value)) or "none"
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    if isinstance(value, int | float):
        return format_number(value, ",.10g")
    return str(value)
