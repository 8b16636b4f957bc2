"""One recording's comodulograms, with the significant region outlined."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from rhythmlab.arrays import Array
from rhythmlab.job import current_job
from rhythmlab.report.style import LIGHT_GREY, save_figure
from rhythmlab.settings import Example
from rhythmlab.studies.phase_coding.lab.panels.units import of_example, small_panels

_MOST_PANELS = 12
_FINDINGS = {
    "none": "no coupling",
    "harmonics": "like harmonics",
    "unclear": "a rhythm or harmonics",
}


def _edges(centres: Array) -> Array:
    """Of the cells around these centres. A lone cell reaches a tenth of its centre each way."""
    half_steps = np.diff(centres) / 2 if len(centres) > 1 else centres / 10
    between = centres[:-1] + half_steps[: len(centres) - 1]
    return np.asarray(np.r_[centres[0] - half_steps[0], between, centres[-1] + half_steps[-1]])


def _outline(panel: Axes, x: Array, y: Array, inside: Array) -> None:
    """Draw around the cells that are `inside`. `x` and `y` are the cells' edges."""
    padded = np.pad(inside, 1)
    row, column = np.nonzero(np.diff(padded[1:-1], axis=1))
    panel.vlines(x[column], y[row], y[row + 1], "white", linewidth=0.9, capstyle="projecting")
    row, column = np.nonzero(np.diff(padded[:, 1:-1], axis=0))
    panel.hlines(y[row], x[column], x[column + 1], "white", linewidth=0.9, capstyle="projecting")


job = current_job()
example = job.settings(Example).example
peaks = of_example(job.table("coupling_peaks"), example, "no comodulogram", job)
clearest_first = peaks.sort_values(["p", "modulation_index"], ascending=[True, False])
peaks = clearest_first[:_MOST_PANELS].sort_index()
grids = job.table("comodulogram").groupby(["recording", "condition", "electrode"])
figure, panels = small_panels(len(peaks), 1.75, ("Phase (Hz)", "Amplitude (Hz)"))
colors = colormaps["viridis"].with_extremes(bad=LIGHT_GREY)
for panel, peak in zip(panels, peaks.itertuples(), strict=True):
    cells = grids.get_group((peak.recording, peak.condition, peak.electrode))
    grid = cells.pivot(index="amplitude_hz", columns="phase_hz")
    modulation = 1e3 * grid["modulation_index"]
    is_significant = grid["p"].to_numpy() <= 0.05
    slow_hz = modulation.columns.to_numpy(float)
    fast_hz = modulation.index.to_numpy(float)
    mesh = panel.pcolormesh(
        _edges(slow_hz),
        _edges(fast_hz),
        modulation,
        cmap=colors,
        vmin=0,
        vmax=1e3 * peaks["modulation_index"].max(),
    )
    _outline(panel, _edges(slow_hz), _edges(fast_hz), is_significant)
    row, column = np.nonzero(is_significant & grid["is_harmonic"].to_numpy(bool))
    panel.scatter(slow_hz[column], fast_hz[row], 5, "white", marker="x", linewidths=0.5)
    finding = _FINDINGS.get(peak.verdict, f"{peak.amplitude_hz:g} Hz on {peak.phase_hz:g} Hz")
    panel.set_title(f"{peak.electrode}, {peak.condition}\n{finding}", fontsize=7)

figure.colorbar(
    mesh,
    ax=panels,
    label=f"Modulation index × 1,000 ({peaks['recording'].iloc[0]})",
    shrink=0.8,
    aspect=30,
)
save_figure(figure, job)
