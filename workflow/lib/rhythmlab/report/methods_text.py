"""A methods paragraph from the settings that were used. Its wording is in resources/methods."""

from collections.abc import Mapping
from typing import Any

import jinja2
from markupsafe import Markup, escape

from rhythmlab.project import RESOURCES
from rhythmlab.report.statistics import format_number


def methods_paragraph(
    study: str, params: Mapping[str, Any], defaults: Mapping[str, Any], *, is_compared: bool = True
) -> Markup:
    """HTML in which every changed setting, and every addition to the paper, is marked."""
    mentioned = set()

    def setting(name: str) -> Markup:
        mentioned.add(name)
        if params[name] == defaults[name]:
            return Markup("{}").format(_worded(params[name]))
        changed = Markup("<mark>{} [paper: {}]</mark>")
        return changed.format(_worded(params[name]), _worded(defaults[name]))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(RESOURCES / "methods"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    text = environment.get_template(f"{study}.jinja").render(
        setting=setting, params=params, is_compared=is_compared
    )
    others = [
        f"{name} = {_worded(value)}"
        for name, value in params.items()
        if name not in mentioned and value != defaults[name]
    ]
    if others:
        text += f" <mark>Other settings off their defaults: {escape('; '.join(others))}.</mark>"
    return Markup(" ".join(text.split()))


def _worded(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} {_worded(item)}" for key, item in value.items()) or "none"
    if isinstance(value, list):
        is_range = len(value) == 2 and all(isinstance(end, int | float) for end in value)
        return (" to " if is_range else ", ").join(map(_worded, value)) or "none"
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    if isinstance(value, int | float):
        return format_number(value, ",.10g")
    return str(value)
