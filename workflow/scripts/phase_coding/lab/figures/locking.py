"""Every unit's locking against frequency, for each group and condition."""

from itertools import cycle

import numpy as np
from matplotlib import colormaps

from rhythmlab.design.cells import with_cells
from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.plots import mean_with_sem

_MOST_CELLS = 4
_MOST_NAMED = 30

job = current_job()
table = job.table("locking")
if table["ppc_blocks"].isna().all():
    style.stop_with_empty_figure("The recordings have no unit with enough spikes and an LFP", job)
table = with_cells(table, job.table("recordings"))

# A row of the maps is named by its unit, and by its recording and its LFP where those differ.
naming = [
    column
    for column in ("recording", "unit", "lfp_electrode")
    if column == "unit" or table[column].nunique() > 1
]
table["row"] = table[naming[0]]
if len(naming) > 1:
    table["row"] = table["row"].str.cat(table[naming[1:]], ", ")
measured = table.dropna(subset="ppc_blocks")

# Locked units come first, in the order of their best frequency.
best = measured.sort_values(["p", "ppc"], ascending=[True, False]).drop_duplicates("row")
order = best.assign(is_chance=best["p"] > 0.05).sort_values(["is_chance", "freq_hz"])["row"]
cells = list(measured.groupby("cell", sort=False))
freqs_hz = np.sort(table["freq_hz"].unique())
edges_hz = np.r_[freqs_hz, freqs_hz[-1] * 2 ** (1 / 6)] / 2 ** (1 / 12)  # six steps to the octave
top_ppc = max(measured["ppc_blocks"].quantile(0.995), 1e-3)

map_in = float(np.clip(0.11 * len(order), 0.5, 3.4))
figure = style.new_figure(map_in + 2.4)
grid = figure.add_gridspec(2, min(len(cells), _MOST_CELLS), height_ratios=[map_in, 1.5])
for column, (cell, of_cell) in enumerate(cells[:_MOST_CELLS]):
    rows = order[order.isin(of_cell["row"])]
    ppc = of_cell.pivot(index="row", columns="freq_hz", values="ppc_blocks")
    ppc = ppc.reindex(rows, columns=freqs_hz)
    p = of_cell.pivot(index="row", columns="freq_hz", values="p").reindex(rows, columns=freqs_hz)
    panel = figure.add_subplot(grid[0, column], title=cell, xlabel="Frequency (Hz)")
    colors = colormaps["viridis"].with_extremes(bad=style.LIGHT_GREY)
    mesh = panel.pcolormesh(
        edges_hz, np.arange(len(rows) + 1), ppc, cmap=colors, vmin=0, vmax=top_ppc, rasterized=True
    )
    locked_rows, locked_freqs = np.nonzero(p.to_numpy() <= 0.05)
    dot_size = min(5, (50 * map_in / len(rows)) ** 2 / 4)
    panel.scatter(
        freqs_hz[locked_freqs],
        locked_rows + 0.5,
        dot_size,
        "white",
        edgecolors=style.BLACK,
        linewidths=0.2 if dot_size > 1 else 0.0,
    )
    if len(rows) <= _MOST_NAMED:
        is_named = column == 0 or len(rows) < len(order)
        panel.set_yticks(np.arange(len(rows)) + 0.5, rows if is_named else [], fontsize=6)
    panel.set(ylim=(len(rows), 0), ylabel="Unit" if column == 0 else "")
    style.log_axis(panel.xaxis)
figure.colorbar(mesh, ax=figure.axes, label="PPC", aspect=max(6, 8 * map_in), pad=0.02)

panel = figure.add_subplot(grid[1, :], xlabel="Frequency (Hz)", ylabel="PPC")
panel.axhline(0, color=style.GREY, linewidth=0.6)
for (cell, of_cell), color in zip(cells, cycle(style.PALETTE), strict=False):
    label = f"{cell} (n = {of_cell['row'].nunique()})"
    mean_with_sem(panel, of_cell, "freq_hz", "ppc_blocks", color, label=label)
style.log_axis(panel.xaxis)
panel.legend()
style.save_figure(figure, job)
