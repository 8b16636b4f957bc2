"""The comparisons over subjects, for any study."""

from itertools import cycle
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.design.contrasts import INDEPENDENT, INTERACTION
from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.words import item_words, words

_MOST_CONTRASTS = 6
_MOST_MEASURES = 6
_MOST_ROWS = 28


def _forest(panel: Axes, table: pd.DataFrame, rows: list[str], colors: dict[str, str]) -> None:
    """Each row's difference with its interval, a colour to a band. Significant ones are filled."""
    panel.axvline(0, color=style.GREY, linewidth=0.6)
    for stripe in range(0, len(rows), 2):
        panel.axhspan(stripe - 0.5, stripe + 0.5, color="0.95", linewidth=0, zorder=0)
    offsets = (np.arange(len(colors)) + 0.5) / len(colors) * 0.85 - 0.425
    for (band, color), offset in zip(colors.items(), offsets, strict=True):
        shown = table[(table["band"] == band) & table["row"].isin(rows)]
        y = pd.Index(rows).get_indexer(shown["row"]) + offset
        panel.hlines(y, shown["ci_low"], shown["ci_high"], color, linewidth=0.8, label=words(band))
        faces = np.where(shown["p_corrected"] < 0.05, color, "white")
        panel.scatter(shown["difference"], y, 11, faces, edgecolors=color, linewidths=0.7, zorder=3)
    panel.set_yticks(range(len(rows)), rows, fontsize=6.5)
    panel.set_ylim(len(rows) - 0.5, -0.5)
    is_narrow = panel.get_position().width < 0.2
    panel.locator_params("x", nbins=2 if is_narrow else 4)
    panel.set_xlabel(fill(words(table["measure"].iloc[0]), 15 if is_narrow else 60))


def _title(table: pd.DataFrame, width: int) -> str:
    row = table.iloc[0]
    count = f"{table['n_first'].max()}"
    if row["design"] in (INDEPENDENT, INTERACTION):
        count += f" and {table['n_second'].max()}"
    allowing = f", allowing for {row['adjusted_for']}" if row["adjusted_for"] else ""
    return fill(f"{row['contrast']}; n\u00a0=\u00a0{count}{allowing}", width)


def _row_labels(table: pd.DataFrame) -> list[str]:
    """From the columns that say what was compared, but for the band, which the colour shows."""
    columns = list(table.columns)
    items = columns[columns.index("design") + 1 : columns.index("n_first")]
    labels = []
    for row in table.to_dict("records"):
        texts = [item_words(item, row[item]) for item in items if item != "band"]
        labels.append(" – ".join(filter(None, texts)))
    return labels


def _lines_of_panels(table: pd.DataFrame, has_one_measure: bool) -> list[list[pd.DataFrame]]:
    """The rows of each panel: a panel for each contrast, or else a line of its measures."""
    contrasts = [rows for _, rows in table.groupby("contrast", sort=False)]
    if has_one_measure:
        per_line = 2 if len(contrasts) == 4 else 3
        return [contrasts[start : start + per_line] for start in range(0, len(contrasts), per_line)]
    lines = []
    for contrast in contrasts:
        measures = [rows for _, rows in contrast.groupby("measure", sort=False)]
        lines.append(measures[:_MOST_MEASURES])
    return lines


job = current_job()
table = job.table("comparisons").dropna(subset="p_corrected")
if table.empty:
    style.stop_with_empty_figure(
        "Nothing to compare: that needs several subjects, and groups, conditions or scores", job
    )
table["row"] = _row_labels(table)
table["band"] = table.get("band", "")
colors = dict(zip(table["band"].unique(), cycle(style.PALETTE), strict=False))

lowest_p = table.groupby("contrast", sort=False)["p_corrected"].min()
shown = table[table["contrast"].isin(lowest_p.nsmallest(_MOST_CONTRASTS).index)]
has_one_measure = table["measure"].nunique() == 1
lines = _lines_of_panels(shown, has_one_measure)
n_rows = min(table["row"].nunique(), _MOST_ROWS if len(lines) < 3 else _MOST_ROWS * 3 // 4)
line_in = 0.95 + n_rows * (0.05 + 0.055 * len(colors))
legend_in = 0.3 if len(colors) > 1 else 0
figure = style.new_figure(len(lines) * line_in + legend_in)
# Measures that were taken on different things, such as locking and coupling, have their own rows.
shares_rows = table.groupby("row")["measure"].nunique().max() == table["measure"].nunique()
grid = figure.subplots(
    len(lines), max(map(len, lines)), squeeze=False, sharey="row" if shares_rows else False
)
for line, panels in zip(lines, grid, strict=True):
    for panel, of_panel in zip(panels, line, strict=False):
        # Where not all rows fit, those with the lowest p are shown.
        candidates = pd.concat(line) if shares_rows else of_panel
        p_of_row = candidates.groupby("row", sort=False)["p"].min()
        rows = p_of_row.index[p_of_row.rank(method="first") <= n_rows].tolist()
        _forest(panel, of_panel, rows, colors)
        title = _title(of_panel, 90 // len(panels)) if has_one_measure else " "
        panel.set_title(title, fontsize=7.5)
    if not has_one_measure:
        heading = panels[0].text(
            0, 1.02, _title(line[0], 110), size=8, va="bottom", transform=panels[0].transAxes
        )
        heading.set_in_layout(False)
    for panel in panels[len(line) :]:
        panel.remove()
if len(colors) > 1:
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
style.save_figure(figure, job)
