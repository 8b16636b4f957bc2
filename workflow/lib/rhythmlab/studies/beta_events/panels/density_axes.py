"""Axes for the density of an event feature, shared by Figure 5 and its supplement."""

import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.studies.beta_events.group.histograms import BIN_WIDTHS
from rhythmlab.studies.beta_events.panels import labels


def in_display_units(table: pd.DataFrame, feature: str) -> pd.DataFrame:
    """The feature's rows, with `x` at the bins' centres (or at whole counts and spans)."""
    bins = table[table["feature"] == feature]
    scale = labels.scale(feature)
    shift = 0 if BIN_WIDTHS[feature] == 1 else BIN_WIDTHS[feature] / 2
    return bins.assign(x=(bins["bin_start"] + shift) * scale, density=bins["density"] / scale)


def label_density(panel: Axes, shown: pd.DataFrame, feature: str) -> None:
    """Label the axes, and end the x axis where 99% of the density has been shown."""
    mass = shown.groupby("x")["density"].sum().cumsum()
    if len(mass) > 1:
        last = max(mass.searchsorted(0.99 * mass.iloc[-1]), 1)
        panel.set_xlim(0 if feature != "power_fom" else mass.index[0], mass.index[last])
    ylabel = "Probability" if feature == "n_events" else f"Density (1/{labels.unit(feature)})"
    panel.set(xlabel=labels.axis_label(feature), ylabel=ylabel, ylim=(0, None))
    panel.locator_params("x", integer=True, nbins=5)
