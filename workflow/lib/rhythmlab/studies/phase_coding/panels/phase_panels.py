"""Panels whose x axis is LFP phase."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.interpolate import CubicSpline

from rhythmlab.report.statistics import format_number, format_p
from rhythmlab.report.style import BLACK, BLUE, LIGHT_GREY, VERMILLION, say_empty

OBJECT_COLORS = {1: BLUE, 2: VERMILLION}
NO_SITES = "No site has what this needs"
NO_CODING = "No informative site has what this needs"


def phase_axis(axis: Any, label: str) -> None:
    axis.set_ticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
    axis.set_label_text(f"{label} (rad)")
    axis.axes.set(**{f"{axis.axis_name}lim": (-np.pi, np.pi)})


def histogram(panel: Axes, table: pd.DataFrame, mean: Any, label: str) -> None:
    """The pairs' phases. `mean` is the row of statistics for their circular mean."""
    if table.empty:
        say_empty(panel, NO_SITES)
        return
    width_rad = 0.92 * 2 * np.pi / len(table)
    panel.bar(table["phase_rad"], table["pairs_percent"], width_rad, color=LIGHT_GREY)
    panel.plot(table["phase_rad"], table["fit_percent"], color=BLACK, linewidth=0.9)
    phase_axis(panel.xaxis, label)
    panel.set_ylabel("Pairs (%)")
    panel.set_title(
        f"mean {format_number(mean['value'], '.2f')} rad, n = {mean['n']}\n{format_p(mean['p'])}",
        size=7,
    )


def profile(
    panel: Axes, table: pd.DataFrame, freq_hz: float, label: str, color: str = BLACK, name: str = ""
) -> None:
    if table.empty:
        say_empty(panel, NO_SITES)
        return
    panel.errorbar(
        table["phase_rad"], table["relative"], table["relative_sem"], fmt="o", color=color, lw=0.7
    )
    # The spline runs through three cycles, so that its ends meet at ±π.
    cycles_rad = np.concatenate([table["phase_rad"] + 2 * np.pi * turn for turn in (-1, 0, 1)])
    fit = CubicSpline(cycles_rad, np.tile(table["fit"], 3))
    angles = np.linspace(-np.pi, np.pi, 100)
    panel.plot(angles, fit(angles), color=color, label=name)
    phase_axis(panel.xaxis, f"{freq_hz:g} Hz phase − preferred")
    panel.set_ylabel(f"{label} / mean")


def depth_title(panel: Axes, depth: Any) -> None:
    if depth:
        panel.set_title(f"{depth['value']:.1f}% peak to peak", size=7)


def coding(
    panel: Axes, results: Mapping[str, Any], variant: str, freq_hz: float, title: str
) -> None:
    """Each object's information against phase, with its cosine fit and optimum."""
    at_frequency = results["key_information"].query("freq_hz == @freq_hz")
    profiles = at_frequency[at_frequency["variant"] == variant]
    optima = results["key_phase"].dropna(subset="pdi")
    optima = optima[(optima["variant"] == variant) & (optima["freq_hz"] == freq_hz)]
    if optima.empty:
        say_empty(panel, NO_CODING.replace(" has", "\nhas"))
        panel.set_title(title)
        return
    for optimum in optima.itertuples():
        _object_coding(panel, profiles[profiles["object"] == optimum.object], optimum)
    phase_axis(panel.xaxis, f"{freq_hz:g} Hz phase")
    last = optima.iloc[-1]
    order = f", order {format_p(last['p_order'])}" if np.isfinite(last["p_order"]) else ""
    panel.set_title(f"{title}\nn = {last['n_sites']}{order}", size=7.5)
    # All variants share one scale.
    deviation = (at_frequency["relative_information"] - 1).abs()
    reach = max(0.2, (deviation + at_frequency["relative_sem"].fillna(0)).max())
    panel.set(ylabel="Information / mean", ylim=(1 - 1.75 * reach, 1 + 1.4 * reach))
    panel.legend(
        loc="lower left", fontsize=6.5, handlelength=1, borderaxespad=0.1, labelspacing=0.2
    )


def _object_coding(panel: Axes, bins: pd.DataFrame, optimum: Any) -> None:
    color = OBJECT_COLORS[optimum.object]
    panel.errorbar(
        bins["phase_rad"],
        bins["relative_information"],
        bins["relative_sem"],
        fmt="o",
        color=color,
        lw=0.6,
        ms=2.5,
    )
    angles = np.linspace(-np.pi, np.pi, 100)
    fit = 1 + optimum.pdi * np.cos(angles - optimum.phase_rad)
    panel.plot(angles, fit, color=color, label=f"Object {optimum.object}, {format_p(optimum.p)}")
    if optimum.p < 0.05:  # otherwise there is no optimum to speak of
        # Marked in three cycles, so that its error bar wraps around ±π.
        marks_rad = optimum.phase_rad + 2 * np.pi * np.arange(-1, 2)
        height = 1 - 0.04 * optimum.object
        panel.errorbar(
            marks_rad,
            [height] * 3,
            xerr=np.nan_to_num(optimum.phase_sem_rad),
            fmt="v",
            color=color,
            transform=panel.get_xaxis_transform(),
        )
