"""Axis labels and colours of features and conditions."""

from rhythmlab.report.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, VERMILLION
from rhythmlab.studies.beta_events.params import Conditions

CONDITION_COLORS = (BLUE, VERMILLION)
FEATURE_STYLES = ((BLACK, "-"), (ORANGE, "--"), (GREEN, "-."), (PURPLE, ":"))
TIME_LABEL = "Time from stimulus (s)"
POWER_LABEL = "Power (factors of the median)"
# By the ending of a feature's name: its title, the unit shown, and the factor to that unit.
_KINDS = {
    "mean_power_fom": ("Mean power", "FOM", 1),
    "n_events": ("Number", "events per trial", 1),
    "power_fom": ("Power", "FOM", 1),
    "duration_s": ("Duration", "ms", 1000),
    "fspan_hz": ("Frequency span", "Hz", 1),
    "time_s": ("Timing", "ms", 1000),
}


def title(feature: str) -> str:
    return _kind(feature)[0]


def axis_label(feature: str) -> str:
    name, unit, _ = _kind(feature)
    return "Events per trial" if feature == "n_events" else f"{name} ({unit})"


def unit(feature: str) -> str:
    return _kind(feature)[1]


def scale(feature: str) -> int:
    return _kind(feature)[2]


def condition_names(settings: Conditions) -> list[str]:
    return [(name[:1].upper() + name[1:]).replace("_", "-") for name in settings.conditions]


def condition_style(label: float, names: list[str]) -> tuple[str, str]:
    """A label's name and colour."""
    styles: dict[float, tuple[str, str]] = dict(
        zip((1, 0), zip(names, CONDITION_COLORS, strict=True), strict=True)
    )
    return styles.get(label, ("Unlabelled", BLACK))


def _kind(feature: str) -> tuple[str, str, int]:
    return next(kind for ending, kind in _KINDS.items() if feature.endswith(ending))
