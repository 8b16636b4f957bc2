"""A panel for each of one recording's units."""

import math
from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rhythmlab.report.style import PALETTE, WIDTH_IN, FigureJob, new_figure, stop_with_empty_figure

_MOST_PANELS = 12
_COLUMNS = 4
_PAIR = ["unit", "lfp_electrode"]


class UnitPanel(NamedTuple):
    """One unit in one condition, and where to draw it."""

    panel: Axes
    unit: pd.Series
    """Its row of the units' table."""
    rows: pd.DataFrame
    """Its rows of the table that is drawn."""
    color: str


def of_example(table: pd.DataFrame, example: str | None, lack: str, job: FigureJob) -> pd.DataFrame:
    """The rows of that recording, by default the first that has any. With none, the script ends."""
    first = next(iter(table["recording"]), "")
    rows = table[table["recording"] == (example or first)]
    if rows.empty:
        stop_with_empty_figure(
            f"{example} has {lack}" if example else f"The recordings have {lack}", job
        )
    return rows


def small_panels(count: int, row_in: float, labels: tuple[str, str]) -> tuple[Figure, list[Axes]]:
    """A grid of `count` panels, with the x and y `labels` along its bottom and left edges."""
    n_columns = 3 if count in (5, 6, 9) else min(count, _COLUMNS)
    n_rows = math.ceil(count / n_columns)
    stretch = 1.4 if n_columns < 3 else 1
    figure = new_figure(n_rows * row_in * stretch + 0.6, WIDTH_IN if count > 1 else 4.6)
    panels = list(figure.subplots(n_rows, n_columns, squeeze=False).flat)
    xlabel, ylabel = labels
    for number, panel in enumerate(panels):
        is_at_bottom = number >= count - n_columns
        is_at_left = number % n_columns == 0
        panel.set(xlabel=xlabel if is_at_bottom else "", ylabel=ylabel if is_at_left else "")
    for panel in panels[count:]:
        panel.remove()
    return figure, panels[:count]


def unit_panels(
    units: pd.DataFrame, table: pd.DataFrame, labels: tuple[str, str]
) -> tuple[Figure, Iterator[UnitPanel]]:
    """A panel for each of the most clearly locked units, which its conditions share."""
    clearest = units.sort_values(["p", "ppc"], ascending=[True, False]).drop_duplicates(_PAIR)
    shown = clearest[:_MOST_PANELS].sort_index()
    figure, panels = small_panels(len(shown), 1.45, labels)
    colors = dict(zip(units["condition"].unique(), cycle(PALETTE), strict=False))
    table_by_pair = table.groupby(["recording", "condition", *_PAIR])
    units_by_pair = units.groupby(_PAIR)

    def each() -> Iterator[UnitPanel]:
        for panel, pair in zip(panels, shown[_PAIR].itertuples(index=False), strict=True):
            panel.set_title(f"Unit {pair.unit} on {pair.lfp_electrode}", fontsize=7.5)
            for _, unit in units_by_pair.get_group(tuple(pair)).iterrows():
                rows = table_by_pair.get_group((unit["recording"], unit["condition"], *pair))
                yield UnitPanel(panel, unit, rows, colors[unit["condition"]])

    handles = [Line2D([], [], color=color) for color in colors.values()]
    names = [f"{units['recording'].iloc[0]}: {name}" for name in colors]
    figure.legend(handles, names, loc="outside lower center", ncols=4)
    return figure, each()
