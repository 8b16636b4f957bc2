"""Kinds of panel that several studies draw."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.arrays import Array
from rhythmlab.report.style import BLACK, GREY, LIGHT_GREY


def line_with_band(
    panel: Axes, x: Any, y: Any, low: Any, high: Any, color: str = BLACK, **line: Any
) -> None:
    panel.fill_between(x, low, high, color=color, alpha=0.2, linewidth=0)
    panel.plot(x, y, color=color, **line)


def mean_with_sem(
    panel: Axes, table: pd.DataFrame, x: str, y: str, color: str = BLACK, **line: Any
) -> None:
    """The mean of `y` at each `x`, with a band of one standard error."""
    summary = table.groupby(x)[y].agg(["mean", "sem"])
    mean = summary["mean"]
    sem = summary["sem"]
    line_with_band(panel, summary.index, mean, mean - sem, mean + sem, color, **line)


def each_and_mean(panel: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    """A grey line for each recording, under their mean."""
    wide = table.pivot_table(index=x, columns="recording", values=y)
    if wide.empty:
        return
    lines = panel.plot(wide.index, wide.to_numpy(), color=LIGHT_GREY, linewidth=0.6)
    lines[0].set_label("Recordings")
    panel.plot(wide.index, wide.mean(axis=1), color=BLACK, label="Mean")


def paired_dots(panel: Axes, values: Array, names: Sequence[str], colors: Sequence[str]) -> None:
    """Units × conditions: a line through each unit's values, and the means with standard errors."""
    positions = np.arange(len(names))
    panel.plot(positions, values.T, "o-", color=LIGHT_GREY, linewidth=0.6, markersize=2)
    for position, column, color in zip(positions, values.T, colors, strict=True):
        outward = -0.2 if position == 0 and len(names) == 2 else 0.2
        mean_marker(panel, position + outward, column, color)
    panel.set_xticks(positions, names)
    panel.set_xlim(-0.5, len(names) - 0.5)


def mean_marker(panel: Axes, position: float, values: Any, color: str = BLACK) -> None:
    series = pd.Series(values, dtype=float).dropna()
    if len(series):
        sem = series.sem() if len(series) > 1 else None
        panel.errorbar(
            position, series.mean(), sem, fmt="D", color=color, markersize=3.5, capsize=2
        )


def box_with_dots(
    panel: Axes, position: float, values: Any, color: str = GREY, filled: Any = True
) -> None:
    """Quartiles and whiskers, every value as a dot, and the mean with its standard error."""
    numbers = np.asarray(values, dtype=float)
    present = np.isfinite(numbers)
    if not present.any():
        return
    outline = {"color": GREY, "linewidth": 0.7}
    panel.boxplot(
        numbers[present],
        positions=[position],
        widths=0.42,
        showfliers=False,
        showcaps=False,
        manage_ticks=False,
        boxprops=outline,
        whiskerprops=outline,
        medianprops={"color": BLACK},
    )
    spread = np.linspace(-0.14, 0.14, len(numbers) + 2)[1:-1]
    faces = np.where(np.broadcast_to(filled, numbers.shape), color, "white")
    panel.scatter(position + spread, numbers, 9, faces, edgecolors=color, linewidths=0.6, zorder=3)
    mean_marker(panel, position + 0.36, numbers)
