"""The distribution of lags modulo the period, for Figure 12 and its simulated controls."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.report.plots import each_and_mean
from rhythmlab.report.statistics import format_number
from rhythmlab.report.style import GREY, say_empty


def remainder_panels(panels: Sequence[Axes], table: pd.DataFrame, title: str) -> None:
    for panel, side in zip(panels, ("above", "below"), strict=True):
        bins = table[table["side"] == side]
        if bins.empty:
            say_empty(panel, "Too few strong stretches")
            continue
        each_and_mean(panel, bins, "remainder", "probability")
        chance = 1 / bins["remainder"].nunique()
        panel.axhline(chance, color=GREY, linestyle="--", linewidth=0.7)
        cosine = format_number(bins["rhythm"].mean(), ".2f")
        panel.set_title(f"{title}\n{side} the cutoff: mean cosine {cosine}", fontsize=7)
        panel.set(xlabel="Lag modulo the period (cycles)", ylabel="Probability", xlim=(-0.5, 0.5))
