"""A value for each channel: on the head where the channels have places, and else as bars."""

import math
from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from rhythmlab.arrays import Array
from rhythmlab.report.head import draw_head
from rhythmlab.report.style import BLACK, BLUE, new_figure

_FEWEST_FOR_A_MAP = 8
_MOST_NAMES = 20
_MOST_COLUMNS = 6


def scalp_map(panel: Axes, places: Array, values: Array, colors: ScalarMappable) -> None:
    """`places` is channels × (x, y). Channels at one place are averaged."""
    from mne.viz import plot_topomap

    known = pd.DataFrame(np.column_stack([places.round(6), values])).dropna()
    means = known.groupby([0, 1], sort=False)[2].mean().reset_index().to_numpy()
    if len(means) > 3:
        look = {
            "cmap": colors.cmap,
            "cnorm": colors.norm,
            "outlines": None,
            "sensors": False,
            "contours": 0,
        }
        image, _ = plot_topomap(
            means[:, 2], means[:, :2], axes=panel, sphere=1.0, res=96, show=False, **look
        )
        image.set_clip_path(Circle((0, 0), 1, transform=panel.transData))
    draw_head(panel)


def map_grid_figure(
    maps: Mapping[str, pd.DataFrame], places: pd.DataFrame, label: str = ""
) -> Figure:
    """A row for each of `maps`, which are channels × columns and have a scale each.

    With a `label`, all share that one scale.
    """
    columns = list(dict.fromkeys(name for table in maps.values() for name in table))[:_MOST_COLUMNS]
    placed = places.dropna().drop_duplicates("channel").set_index("channel")[["x", "y"]]
    is_on_head = len(placed) >= _FEWEST_FOR_A_MAP
    side_in = min(1.7, 6.2 / len(columns))
    figure = new_figure(len(maps) * (side_in if is_on_head else 1.3) + 0.45)
    grid = figure.subplots(
        len(maps), len(columns), squeeze=False, sharey="row", sharex=not is_on_head
    )
    channels = list(dict.fromkeys(name for table in maps.values() for name in table.index))
    for panels, (name, table) in zip(grid, maps.items(), strict=True):
        shown = (pd.concat(maps.values()) if label else table).reindex(columns=columns)
        if is_on_head:
            shown = shown[shown.index.isin(placed.index)]
        colors = ScalarMappable(Normalize(shown.min(axis=None), shown.max(axis=None)), "viridis")
        for panel, column in zip(panels, columns, strict=True):
            values = table.reindex(channels, columns=[column])[column]
            if is_on_head:
                positions = placed.reindex(channels).to_numpy()
                scalp_map(panel, positions, values.to_numpy(float), colors)
                panel.plot(*positions[values.notna()].T, ".", color=BLACK, ms=1.6, mew=0)
            else:
                panel.bar(range(len(channels)), values, color=BLUE)
                name_channels(panel.xaxis, channels, _MOST_NAMES * 3 // (1 + len(columns)))
        panels[0].set_ylabel(fill(name, 20))
        if is_on_head and not label:
            figure.colorbar(colors, ax=panels, shrink=0.75, aspect=12, pad=0.02)
    if label and is_on_head:
        figure.colorbar(
            colors, ax=grid, shrink=min(0.8, 1.2 / len(maps)), aspect=16, pad=0.02, label=label
        )
    if label and not is_on_head:
        figure.supylabel(label, size=8)
    for panel, column in zip(grid[0], columns, strict=True):
        panel.set_title(fill(column, 90 // len(columns)))
    return figure


def name_channels(axis: Any, names: Sequence[str], most: int = _MOST_NAMES) -> None:
    """Label the places 0, 1, … with as many of the names as fit."""
    step = math.ceil(len(names) / most)
    rotation = 90 if axis.axis_name == "x" else 0
    axis.set_ticks(range(0, len(names), step), names[::step], size=6, rotation=rotation)
