"""A panel for each muscle, with the cortical channel that is most coherent with it."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rhythmlab.report.style import panel_grid

_MOST_MUSCLES, _COLUMNS = 9, 3


def muscle_panels(
    spectra: pd.DataFrame, band_hz: tuple[float, float], label: str
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    means = (
        spectra[spectra["freq_hz"].between(*band_hz)]
        .groupby(["emg", "lfp"], sort=False)["debiased_coherence"]
        .mean()
    )
    best = means.groupby("emg", sort=False).idxmax()[:_MOST_MUSCLES]
    columns = 2 if len(best) == 4 else min(_COLUMNS, len(best))
    rows = -(-len(best) // columns)
    figure, grid = panel_grid(rows, columns, 0.6 + 2.1 * rows, sharey=True)
    shown, found = spectra[spectra["freq_hz"].between(1e-9, max(60, 1.3 * band_hz[1]))], []
    for panel, (muscle, channel) in zip(grid.flat, best, strict=False):
        panel.axvspan(*band_hz, color="0.94", linewidth=0, zorder=0)
        panel.set(
            title=f"{muscle} and {channel}",
            xlabel="Frequency (Hz)",
            xlim=(0, shown["freq_hz"].max()),
        )
        found.append((panel, shown[(shown["emg"] == muscle) & (shown["lfp"] == channel)]))
    for panel in grid.flat[len(best) :]:
        panel.remove()
    for panel in grid[:, 0]:
        panel.set_ylabel(label)
    return figure, found
