"""Axis labels and colours of features and conditions."""

from typing import NamedTuple

from rhythmlab.report.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, VERMILLION
from rhythmlab.studies.beta_events.params import Conditions

CONDITION_COLORS = (BLUE, VERMILLION)
FEATURE_STYLES = ((BLACK, "-"), (ORANGE, "--"), (GREEN, "-."), (PURPLE, ":"))
TIME_LABEL = "Time from stimulus (s)"
POWER_LABEL = "Power (factors of the median)"


class _Kind(NamedTuple):
    title: str
    unit: str
    """The one that is shown."""
    scale: int
    """The factor from the table's unit to that one."""


# By the ending of a feature's name.
_KINDS = {
    "mean_power_fom": _Kind("Mean power", "FOM", 1),
    "n_events": _Kind("Number", "events per trial", 1),
    "power_fom": _Kind("Power", "FOM", 1),
    "duration_s": _Kind("Duration", "ms", 1000),
    "fspan_hz": _Kind("Frequency span", "Hz", 1),
    "time_s": _Kind("Timing", "ms", 1000),
}


def title(feature: str) -> str:
    return _kind(feature).title


def axis_label(feature: str) -> str:
    return "Events per trial" if feature == "n_events" else f"{title(feature)} ({unit(feature)})"


def unit(feature: str) -> str:
    return _kind(feature).unit


def scale(feature: str) -> int:
    return _kind(feature).scale


def condition_names(settings: Conditions) -> list[str]:
    """Those of label 1 and label 0, with `attend_in` written as `Attend-in`."""
    return [(name[:1].upper() + name[1:]).replace("_", "-") for name in settings.conditions]


def condition_style(label: float, names: list[str]) -> tuple[str, str]:
    """A label's name and colour."""
    if label == 1:
        return names[0], CONDITION_COLORS[0]
    if label == 0:
        return names[1], CONDITION_COLORS[1]
    return "Unlabelled", BLACK


def _kind(feature: str) -> _Kind:
    return next(kind for ending, kind in _KINDS.items() if feature.endswith(ending))
