"""A panel for each of one recording's units."""

from collections.abc import Iterator
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from rhythmlab.report.style import PALETTE, WIDTH_IN, FigureJob, new_figure, stop_with_empty_figure

_MOST_PANELS, _COLUMNS = 12, 4
_PAIR = ["unit", "lfp_electrode"]


def of_example(table: pd.DataFrame, example: str | None, lack: str, job: FigureJob) -> pd.DataFrame:
    """The rows of that recording, by default the first that has any. With none, the script ends."""
    rows = table[table["recording"] == (example or next(iter(table["recording"]), ""))]
    if rows.empty:
        stop_with_empty_figure(
            f"{example} has {lack}" if example else f"The recordings have {lack}", job
        )
    return rows


def small_panels(count: int, row_in: float, labels: tuple[str, str]) -> tuple[Figure, list[Axes]]:
    columns = min(count, _COLUMNS) if count not in (5, 6, 9) else 3
    rows = -(-count // columns)
    figure = new_figure(
        rows * row_in * (1.4 if columns < 3 else 1) + 0.6, WIDTH_IN if count > 1 else 4.6
    )
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for number, panel in enumerate(panels):
        panel.set(
            xlabel=labels[0] * (number >= count - columns),
            ylabel=labels[1] * (number % columns == 0),
        )
    for panel in panels[count:]:
        panel.remove()
    return figure, panels[:count]


def unit_panels(
    units: pd.DataFrame, table: pd.DataFrame, labels: tuple[str, str]
) -> tuple[Figure, Iterator[tuple[Axes, pd.Series, pd.DataFrame, str]]]:
    """For each unit and condition: the panel, its row of `units`, its rows of `table`, a colour."""
    clearest = units.sort_values(["p", "ppc"], ascending=[True, False]).drop_duplicates(_PAIR)
    shown = clearest[:_MOST_PANELS].sort_index()
    figure, panels = small_panels(len(shown), 1.45, labels)
    colors = dict(zip(units["condition"].unique(), cycle(PALETTE), strict=False))
    by_pair, of_units = table.groupby(["recording", "condition", *_PAIR]), units.groupby(_PAIR)

    def each() -> Iterator[tuple[Axes, pd.Series, pd.DataFrame, str]]:
        for panel, pair in zip(panels, shown[_PAIR].itertuples(index=False), strict=True):
            panel.set_title(f"Unit {pair.unit} on {pair.lfp_electrode}", fontsize=7.5)
            for _, row in of_units.get_group(tuple(pair)).iterrows():
                rows = by_pair.get_group((row["recording"], row["condition"], *pair))
                yield panel, row, rows, colors[row["condition"]]

    handles = [Line2D([], [], color=color) for color in colors.values()]
    names = [f"{units['recording'].iloc[0]}: {name}" for name in colors]
    figure.legend(handles, names, loc="outside lower center", ncols=4)
    return figure, each()
