"""The two conditions side by side: over time, as paired means, and as distributions."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.report.plots import line_with_band, mean_with_sem, paired_dots
from rhythmlab.report.statistics import format_number, format_p
from rhythmlab.report.style import BLACK, LIGHT_GREY, say_empty
from rhythmlab.studies.beta_events.panels import labels

TOO_FEW = "Too few trials\nin both conditions"


def time_course(
    panel: Axes, table: pd.DataFrame, measure: str, names: Sequence[str], ylabel: str
) -> None:
    """One measure of time_courses.tsv, with bars over the times at which the conditions differ."""
    course = table[table["measure"] == measure]
    if course.empty:
        say_empty(panel, TOO_FEW)
        return
    for label, name, color in zip((1, 0), names, labels.CONDITION_COLORS, strict=True):
        mean = course[f"mean_label{label}"]
        sem = course[f"sem_label{label}"]
        line_with_band(panel, course["time_s"], mean, mean - sem, mean + sem, color, label=name)
    top = panel.get_ylim()[1]
    for column, name, color, level in (
        ("p", "p < 0.05, uncorrected", LIGHT_GREY, 1.0),
        ("p_corrected", "p < 0.05, corrected", BLACK, 1.06),
    ):
        bar = (top * level, top * (level + 0.04))
        is_significant = course[column] < 0.05
        panel.fill_between(course["time_s"], *bar, where=is_significant, color=color, label=name)
    panel.set(xlabel=labels.TIME_LABEL, ylabel=ylabel, ylim=(0, top * 1.12))
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))


def paired_means(
    panel: Axes,
    means: pd.DataFrame,
    feature: str,
    names: Sequence[str],
    statistics: Mapping[str, Any],
    name: str = "",
) -> None:
    """`name` is that of its statistics, if not the feature's own."""
    if means.empty:
        say_empty(panel, TOO_FEW)
        return
    values = means[["mean_label1", "mean_label0"]].to_numpy(float) * labels.scale(feature)
    paired_dots(panel, values, names, labels.CONDITION_COLORS)
    panel.set_ylabel(labels.axis_label(feature))
    d = statistics[f"{name or feature}.cohens_d"]["value"]
    p = statistics[f"{name or feature}.paired_t"]["p"]
    effect = f"d = {format_number(d, '.2f')}, " if np.isfinite(d) else ""
    panel.set_title(effect + format_p(p), fontsize=7)


def by_condition(
    panel: Axes, table: pd.DataFrame, x: str, prefix: str, names: Sequence[str], **line: Any
) -> None:
    """Mean ± SEM of the columns `<prefix>_label1` and `<prefix>_label0`."""
    for label, name, color in zip((1, 0), names, labels.CONDITION_COLORS, strict=True):
        mean_with_sem(panel, table, x, f"{prefix}_label{label}", color, label=name, **line)
