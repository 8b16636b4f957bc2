"""Each printed number beside ours, and how far apart they are."""

from typing import Any

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import BLUE, GREY, LIGHT_GREY, VERMILLION, new_figure, save_figure

_SHOWN_PERCENT = 60


def _color(row: Any) -> str:
    if np.isnan(row.obtained):
        return GREY
    return BLUE if row.agrees else VERMILLION


def _marker(percent: float, color: str) -> str:
    """An arrow for a difference that is off the scale."""
    if percent > _SHOWN_PERCENT:
        return ">"
    if percent < -_SHOWN_PERCENT:
        return "<"
    return "o" if color == BLUE else "X"


job = current_job()
table = job.table("published")
figure = new_figure(0.17 * len(table) + 0.85)
text, panel = figure.subplots(1, 2, sharey=True, width_ratios=[2.3, 1])
text.set_axis_off()
for x, heading, align in ((0, "Quantity", "left"), (0.84, "Paper", "right"), (1, "Ours", "right")):
    text.text(x, -1, heading, ha=align, va="center", weight="bold")

for y, row in enumerate(table.itertuples()):
    color = _color(row)
    ours = "n/a" if np.isnan(row.obtained) else f"{row.obtained:.4g}"
    text.text(0, y, row.quantity, va="center", size=7)
    text.text(0.84, y, f"{row.published:g}", ha="right", va="center", size=7)
    text.text(1, y, ours, ha="right", va="center", size=7, color=color)

    percent = 100 * np.array([row.obtained, row.draws_low, row.draws_high]) / row.published - 100
    shown, shown_low, shown_high = percent.clip(-_SHOWN_PERCENT, _SHOWN_PERCENT)
    allowed_percent = 100 * row.tolerance / row.published
    panel.barh(y, 2 * allowed_percent, 0.7, -allowed_percent, color=LIGHT_GREY)
    panel.plot([shown_low, shown_high], [y, y], color=color, linewidth=0.8)
    panel.plot(shown, y, _marker(percent[0], color), color=color, markersize=4, clip_on=False)

panel.axvline(0, color=GREY, linewidth=0.5)
panel.set_xscale("symlog", linthresh=1)
panel.set_xticks([-50, -10, -1, 0, 1, 10, 50], ["−50", "−10", "−1", "0", "1", "10", "50"])
panel.set(
    xlim=(-_SHOWN_PERCENT, _SHOWN_PERCENT),
    ylim=(len(table) - 0.4, -1.5),
    yticks=[],
    xlabel="Ours less the paper's (%)",
)
panel.spines["left"].set_visible(False)
n_agree = table["agrees"].eq(True).sum()
is_close = (table["obtained"] / table["published"] - 1).abs() < 0.02
n_close = (table["agrees"].eq(False) & is_close).sum()
panel.set_title(
    f"{n_agree} of {table['obtained'].count()} agree; {n_close} more are within 2%", size=7
)
save_figure(figure, job)
