"""Each claim's value and verdict over a grid of settings."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, BLUE, GREY, VERMILLION, WIDTH_IN, new_figure, save_figure

_MARKS = {
    **dict.fromkeys(("reproduced", "recovered"), ("o", BLUE)),
    **dict.fromkeys(("differs", "missed"), ("X", VERMILLION)),
    "not testable": ("s", GREY),
    "": ("o", BLACK),  # a statistic, on which there is no claim
}
_MOST_STATISTICS = 12
_ROW_IN = 0.44
_SETTING_IN = 0.2


def _claim(panel: Axes, variants: pd.DataFrame) -> None:
    for verdict, rows in variants.groupby("verdict"):
        marker, color = _MARKS[str(verdict)]
        panel.vlines(rows["variant"], rows["ci_low"], rows["ci_high"], color, linewidth=0.7)
        panel.plot(rows["variant"], rows["value"], marker, color=color, markersize=4)
        # A verdict with no value stands at the bottom of its row.
        blank = rows["variant"][~np.isfinite(rows["value"])]
        heights = [0.15] * len(blank)
        in_row = panel.get_xaxis_transform()
        panel.plot(blank, heights, marker, color=color, mfc="white", transform=in_row)
    claim = "\n".join(textwrap.wrap(variants["claim"].iloc[0], 52, max_lines=3, placeholder="…"))
    panel.set_ylabel(claim, rotation=0, ha="right", va="center", fontsize=6.5)
    panel.yaxis.set_major_locator(MaxNLocator(2))
    panel.yaxis.tick_right()
    panel.tick_params(labelsize=6)
    panel.spines[["left", "bottom"]].set_visible(False)
    panel.set_facecolor("#F4F4F4")
    panel.margins(y=0.25)
    if not np.isfinite(variants["value"]).any():
        panel.set_yticks([])


job = current_job()
table = job.table("sweep")
keys = [name.removeprefix("params.") for name in table if name.startswith("params.")]
grid = table.drop_duplicates("variant").set_index("variant").sort_index()
has_verdicts = any(table["verdict"])
if not has_verdicts:
    table = table[table["id"].isin(table["id"].unique()[:_MOST_STATISTICS])]
    table = table.assign(claim=table["id"])
claims = table.groupby("id", sort=False)
heights_in = [_SETTING_IN * len(keys) + 0.1] + [_ROW_IN] * len(claims)
figure = new_figure(sum(heights_in) + 0.5, max(WIDTH_IN, 3.3 + 0.32 * len(grid)))
top, *panels = figure.subplots(len(heights_in), sharex=True, height_ratios=heights_in)
for row, key in enumerate(keys):
    for variant, value in grid[f"params.{key}"].items():
        weight = "bold" if grid["is_main"][variant] else "normal"
        shown = textwrap.shorten(value.strip("[]").replace(", ", "–"), 14, placeholder="…")
        top.text(variant, row, shown, ha="center", va="center", size=6, weight=weight)
top.set(xlim=(0.5, len(grid) + 0.5), ylim=(len(keys) - 0.5, -0.5), xticks=[], frame_on=False)
top.set_yticks(range(len(keys)), keys)
top.tick_params(length=0)
for panel, (_, variants) in zip(panels, claims, strict=True):
    _claim(panel, variants)
handles = [
    Line2D([], [], marker=marker, color=color, linestyle="", markersize=5, label=verdict)
    for verdict, (marker, color) in _MARKS.items()
    if verdict in set(table["verdict"])
]
if has_verdicts:
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
save_figure(figure, job)
