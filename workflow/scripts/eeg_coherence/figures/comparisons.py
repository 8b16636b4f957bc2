"""Conditions and groups compared."""

from itertools import cycle
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.studies.eeg_coherence.panels.scalp import words

_MOST_CONTRASTS, _MOST_PAIRS, _COLUMNS = 6, 40, 3


def _forest(panel: Axes, table: pd.DataFrame, pairs: list[str]) -> None:
    panel.axvline(0, color=style.GREY, linewidth=0.6)
    for stripe in range(0, len(pairs), 2):
        panel.axhspan(stripe - 0.5, stripe + 0.5, color="0.95", linewidth=0, zorder=0)
    bands = list(table.groupby("band", sort=False))
    offsets = (np.arange(len(bands)) + 0.5) / len(bands) * 0.85 - 0.425
    for (band, own), offset, color in zip(bands, offsets, cycle(style.PALETTE), strict=False):
        y = own["pair"].map(pairs.index) + offset
        panel.hlines(y, own["ci_low"], own["ci_high"], color, linewidth=0.8, label=words(band))
        faces = np.where(own["p_corrected"] < 0.05, color, "white")
        panel.scatter(own["difference"], y, 11, faces, edgecolors=color, linewidths=0.7, zorder=3)
    panel.set_xlabel("Difference in squared coherence")


job = current_job()
table = job.table("comparisons")
if table.empty:
    style.stop_with_empty_figure(
        "Nothing to compare: the sheet needs two groups, or two conditions per subject", job
    )
strongest = table.groupby("pair", sort=False)["p"].min().nsmallest(_MOST_PAIRS).index
table = table[table["pair"].isin(strongest)]
pairs = table["pair"].unique()
contrasts = list(table.groupby("contrast", sort=False))[:_MOST_CONTRASTS]
columns = min(_COLUMNS, len(contrasts))
rows = -(-len(contrasts) // columns)
row_in = 0.06 + 0.06 * table["band"].nunique()
figure = style.new_figure(
    rows * (1.1 + row_in * len(pairs)) + 0.3, width_in=7.2 if columns > 1 else 5
)
panels = figure.subplots(rows, columns, squeeze=False, sharey=True).ravel()
for panel, (name, own) in zip(panels, contrasts, strict=False):
    _forest(panel, own, list(pairs))
    first, second = own["n_first"].max(), own["n_second"].max()
    count = f"{first} paired" if own["design"].iloc[0] == "paired" else f"{first} and {second}"
    panel.set_title(f"{fill(name, 26)}\nn = {count}", fontsize=7.5)
for panel in panels[len(contrasts) :]:
    panel.remove()
if len(contrasts) > 1:
    style.letter_panels(panels[: len(contrasts)])
panels[0].set_yticks(range(len(pairs)), pairs, fontsize=6.5)
panels[0].set_ylim(len(pairs) - 0.5, -0.5)
figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
style.save_figure(figure, job)
