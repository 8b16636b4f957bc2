"""Panels whose x axis is time in the trial."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.report.style import BLACK, log_axis, say_empty
from rhythmlab.studies.phase_coding.params import Objects

_TIME_LABEL = "Time from first object (s)"


def time_axis(panel: Axes, timeline: Objects) -> None:
    """Shade the times at which the objects are shown, and underline the delay."""
    for shown_s in timeline.objects_s:
        panel.axvspan(*shown_s, color="0.92", linewidth=0, zorder=0)
    panel.plot(
        timeline.delay_s, [0.01] * 2, color=BLACK, lw=2, transform=panel.get_xaxis_transform()
    )
    panel.set(xlabel=_TIME_LABEL, xlim=timeline.trial_s)


def frequency_axis(axis: Any, freqs_hz: Any) -> None:
    log_axis(axis, [2**n for n in range(1, 9) if 2**n <= max(freqs_hz)])
    axis.set_label_text("Frequency (Hz)")


def time_frequency(
    panel: Axes,
    table: pd.DataFrame,
    column: str,
    label: str,
    timeline: Objects,
    among: pd.DataFrame | None = None,
    **mesh: Any,
) -> None:
    """A map of `column`. The colour scale is shared by all rows of `among`."""
    if table.empty:
        say_empty(panel, "No site has what this needs")
        return
    grid = table.pivot(index="freq_hz", columns="time_s", values=column)
    values = (table if among is None else among)[column]
    is_diverging = mesh.get("cmap") == "RdBu_r"
    if is_diverging:
        mesh |= {"vmin": -values.abs().max(), "vmax": values.abs().max()}
    mesh = {"cmap": "magma", "vmin": values.min(), "vmax": values.max(), "rasterized": True} | mesh
    image = panel.pcolormesh(grid.columns, grid.index, grid, **mesh)
    edge_color = BLACK if is_diverging else "white"
    for edge_s in np.ravel(timeline.objects_s):
        panel.axvline(edge_s, color=edge_color, linewidth=0.5, linestyle=":")
    frequency_axis(panel.yaxis, grid.index)
    panel.set(
        xlabel=_TIME_LABEL,
        xlim=(grid.columns[0], grid.columns[-1]),
        ylim=(grid.index[0], grid.index[-1]),
    )
    bar = panel.figure.colorbar(image, label=label, pad=0.02)
    if mesh.get("norm") == "log":
        log_axis(bar.ax.yaxis)
