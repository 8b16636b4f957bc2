"""A panel for each muscle, with the cortical channel that is most coherent with it."""

import math

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rhythmlab.report.style import panel_grid

_MOST_MUSCLES = 9
_COLUMNS = 3


def muscle_panels(
    spectra: pd.DataFrame, band_hz: tuple[float, float], label: str
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """The figure, and each of its labelled panels with the rows of `spectra` to draw there."""
    in_band = spectra[spectra["freq_hz"].between(*band_hz)]
    means = in_band.groupby(["emg", "lfp"], sort=False)["debiased_coherence"].mean()
    best_pairs = means.groupby("emg", sort=False).idxmax()[:_MOST_MUSCLES]
    n_columns = 2 if len(best_pairs) == 4 else min(_COLUMNS, len(best_pairs))
    n_rows = math.ceil(len(best_pairs) / n_columns)
    figure, grid = panel_grid(n_rows, n_columns, 0.6 + 2.1 * n_rows, sharey=True)

    top_hz = max(60, 1.3 * band_hz[1])
    shown = spectra[spectra["freq_hz"].between(1e-9, top_hz)]
    panels = []
    for panel, (muscle, channel) in zip(grid.flat, best_pairs, strict=False):
        panel.axvspan(*band_hz, color="0.94", linewidth=0, zorder=0)
        panel.set(
            title=f"{muscle} and {channel}",
            xlabel="Frequency (Hz)",
            xlim=(0, shown["freq_hz"].max()),
        )
        of_pair = shown[(shown["emg"] == muscle) & (shown["lfp"] == channel)]
        panels.append((panel, of_pair))
    for panel in grid.flat[len(best_pairs) :]:
        panel.remove()
    for panel in grid[:, 0]:
        panel.set_ylabel(label)
    return figure, panels
