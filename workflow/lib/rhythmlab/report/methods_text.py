"""A methods paragraph from the settings that were used. Its wording is in resources/methods."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
from markupsafe import Markup, escape

from rhythmlab.preparation.settings import Prepare
from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import format_number, plain_number


@dataclass(frozen=True)
class Facts:
    """What was really done, so that no step is named that had nothing to work on."""

    screening: Callable[..., str]
    """Its sentences, given what the study spares."""
    preparation: str
    """The sentences on ICA and the reference; empty if the signals are as recorded."""
    column: Callable[[str, str], list[Any]]
    """Of one of the dataset's tables; empty if the table lacks it."""
    is_compared: bool


def methods_paragraph(
    study: str, params: Mapping[str, Any], defaults: Mapping[str, Any], facts: Facts
) -> Markup:
    """HTML in which every changed setting, and every addition to the paper, is marked."""
    mentioned = set(Prepare.model_fields)  # `facts.preparation` speaks for these

    def worded(name: str, value: Any) -> str:
        # Two numbers are a range, unless the setting takes any number of them.
        default = defaults[name]
        return _worded(value, is_list=isinstance(default, list) and len(default) != 2)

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
    known = vars(facts) | {"preparation": _preparation(facts, params, defaults)}
    text = environment.get_template(f"{study}.jinja").render(
        setting=setting, params=params, has=has, **known
    )
    others = [
        f"{name} = {worded(name, value)}"
        for name, value in params.items()
        if name not in mentioned and value != defaults[name]
    ]
    if others:
        text += f" <mark>Other settings off their defaults: {escape('; '.join(others))}.</mark>"
    return Markup(" ".join(text.split()))


def _preparation(facts: Facts, params: Mapping[str, Any], defaults: Mapping[str, Any]) -> Markup:
    """Those sentences, marked unless the study does just that by default."""
    is_default = all(params[name] == defaults[name] for name in Prepare.model_fields)
    is_cleaned = any(facts.column("preparation", "components_removed"))
    if not facts.preparation or (is_default and not is_cleaned):
        return escape(facts.preparation)
    return Markup("<mark>{}</mark>").format(facts.preparation)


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
