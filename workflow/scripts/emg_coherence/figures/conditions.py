"""Locking against amplitude."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.job import current_job
from rhythmlab.report.plots import paired_dots
from rhythmlab.report.statistics import format_p
from rhythmlab.report.style import BLACK, GREY, log_axis, panel_grid, save_figure, say_empty
from rhythmlab.studies.emg_coherence.panels.example_rows import condition_colors
from rhythmlab.units import squared

_MOST_CONTRASTS = 6


def _ratios(panel: Axes, table: pd.DataFrame) -> None:
    """Each contrast's ratios of locking and of power, with their intervals and p."""
    contrasts = table["contrast"].unique()[-_MOST_CONTRASTS:]
    table = table[table["contrast"].isin(contrasts)]
    ends = table[["ci_low", "ci_high"]].to_numpy()
    # The axis reaches as many whole octaves to each side of 1 as the intervals need, up to 4.
    farthest_octaves = np.abs(np.log2(np.clip(ends, 1e-9, 1e9))).max()
    octaves = int(np.clip(np.ceil(farthest_octaves), 1, 4))
    limits = (2.0**-octaves, 2.0**octaves)
    for offset, measure, name, marker, color in (
        (0, "coherence", "|C|", "o", BLACK),
        (0.25, "lfp_power", "LFP power", "s", GREY),
    ):
        rows = table[table["measure"] == measure]
        y = np.arange(len(rows)) + offset
        low = rows["ci_low"].clip(*limits)
        high = rows["ci_high"].clip(*limits)
        ratios = rows["ratio"].where(rows["ratio"].between(*limits))
        panel.hlines(y, low, high, color, linewidth=1)
        panel.plot(ratios, y, marker, color=color, label=name)
        for level, p in zip(y, rows["p"], strict=True):
            panel.text(
                1.02,
                level,
                format_p(p),
                color=color,
                va="center",
                size=6.5,
                transform=panel.get_yaxis_transform(),
            )
    for level, contrast in enumerate(contrasts):
        panel.text(
            0.02,
            level - 0.28,
            contrast,
            va="center",
            size=7,
            backgroundcolor="white",
            transform=panel.get_yaxis_transform(),
        )
    panel.axvline(1, color=GREY, linestyle="--", linewidth=0.7, zorder=0)
    exponents = np.arange(-octaves, octaves + 1)
    if octaves > 2:  # there is room for every other tick only
        exponents = exponents[exponents % 2 == 0]
    log_axis(panel.xaxis, 2.0**exponents)
    panel.set(xlabel="Ratio", xlim=limits, ylim=(len(contrasts) - 0.5, -0.55), yticks=[])
    panel.spines["left"].set_visible(False)
    panel.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))


job = current_job()
peaks = job.table("peaks")
comparisons = job.table("comparisons").query("design == ''")
colors = condition_colors(peaks)
figure, panels = panel_grid(1, 3, 3.2, width_ratios=[1, 1, 1.7])
measures = {
    "debiased_magnitude": "Debiased |C| at the peak",
    "lfp_power_per_hz": f"LFP power at the peak ({squared(peaks['lfp_unit'].iloc[0])}/Hz)",
}
for panel, (column, label) in zip(panels.flat, measures.items(), strict=False):
    values = peaks.pivot(index="recording", columns="condition", values=column)[list(colors)]
    paired_dots(panel, values.to_numpy(), list(colors), list(colors.values()))
    panel.set_xticks(
        range(len(colors)), list(colors), rotation=40, ha="right", rotation_mode="anchor"
    )
    panel.set(ylabel=label, ylim=(0, 1.15 * values.max(axis=None) or 1))
if comparisons.empty:
    say_empty(panels[0, 2], "No two conditions to compare")
else:
    _ratios(panels[0, 2], comparisons[comparisons["unit"] == ""])
save_figure(figure, job)
