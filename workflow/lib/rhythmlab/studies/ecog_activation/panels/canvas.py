"""Draw a value per electrode: on the cortex, in a glass brain, on the scalp, or by channel."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from rhythmlab.arrays import Analysis, Array
from rhythmlab.report.channel_maps import scalp_map
from rhythmlab.report.style import BLACK, GREY, new_figure
from rhythmlab.studies.ecog_activation.group.placing import GLASS, GLASS_VIEWS

COLORS = LinearSegmentedColormap.from_list(
    "activation", ["#08306B", "#3F8FD2", "#D9D9D9", "#F0704A", "#7F0000"]
)
_KERNEL_MM = 5
_PLACE = ["draw_x", "draw_y", "draw_z"]
_MOST_NAMES = 16


class Canvas:
    """Draws on whatever the layout chose for each subject."""

    def __init__(self, layout: Analysis) -> None:
        self._layout = layout
        self.electrodes = self._layout["electrodes"]
        self.drawn_on: dict[str, str] = self._layout["drawn_on"]
        self._kernels: dict[str, Array] = {}

    def draw(self, panel: Axes, subject: str, values: pd.Series | None = None) -> None:
        """`values` is indexed by electrode. With none, only the background is drawn."""
        electrodes = self._electrodes_of(subject)
        drawn_on = self.drawn_on.get(subject, "channels")
        names = electrodes.index
        shown = pd.Series(np.nan, names) if values is None else values.reindex(names)
        largest = shown.abs().max()
        scaled = (shown / (largest or 1)).to_numpy()
        if drawn_on == "channels":
            _bars(panel, shown, scaled)
            return
        if drawn_on == "scalp":
            places = electrodes[_PLACE[:2]].to_numpy()
            scalp_map(panel, places, scaled, ScalarMappable(Normalize(-1, 1), COLORS))
        elif drawn_on == GLASS:
            self._glass(panel, subject, electrodes, scaled)
        else:
            self._cortex(panel, subject, electrodes, scaled)
        if drawn_on != GLASS:
            good = names[electrodes["reason"] == ""]
            self.mark(panel, subject, good, marker=".", ms=1.6, mew=0, color=BLACK)
        if values is not None:
            panel.text(0.02, 0.98, f"{largest:.2f}", va="top", size=6.5, transform=panel.transAxes)

    def mark(self, panel: Axes, subject: str, electrodes: Any, **marker: Any) -> None:
        """Put a marker on each of the `electrodes`, which are given by name."""
        table = self._electrodes_of(subject)
        drawn_on = self.drawn_on.get(subject, "channels")
        names = list(electrodes)
        places = table.loc[names, _PLACE].to_numpy()
        if drawn_on == "channels":
            places = np.column_stack([table.index.get_indexer(names), np.zeros(len(names))])
        elif drawn_on == GLASS:
            places = np.concatenate(
                [places @ axes.T + shift for _, axes, shift in self._glass_views(subject)]
            )
        elif drawn_on != "scalp":
            # Where the electrodes are, and not where their kernels touch the cortex.
            given = table.loc[names, ["x_mm", "y_mm", "z_mm"]].to_numpy()
            places = np.where(np.isnan(places), np.nan, given) @ self._layout[f"{subject}/axes"].T
        panel.plot(places[:, 0], places[:, 1], linestyle="", **marker)

    def ring(self, panel: Axes, subject: str, electrodes: Any) -> None:
        self.mark(panel, subject, electrodes, marker="o", ms=7, mfc="none", mec=BLACK, mew=0.8)

    def _electrodes_of(self, subject: str) -> pd.DataFrame:
        return self.electrodes[self.electrodes["subject"] == subject].set_index("electrode")

    def _glass_views(self, subject: str) -> Iterator[tuple[str, Array, Array]]:
        """Each view's key, its axes, and the shift that sets it beside the one before."""
        start_mm = 0.0
        for name in GLASS_VIEWS:
            key = f"{subject}/{name}"
            left_mm, right_mm = self._layout[f"{key}/extent_mm"][:2]
            yield key, self._layout[f"{key}/axes"], np.array([start_mm - left_mm, 0, 0])
            start_mm += right_mm - left_mm + 4

    def _glass(self, panel: Axes, subject: str, electrodes: pd.DataFrame, scaled: Array) -> None:
        # The strongest are drawn last, and so on top.
        shown = [row for row in np.argsort(np.abs(scaled)) if np.isfinite(scaled[row])]
        places = electrodes[_PLACE].to_numpy()[shown]
        sizes = 4 + 14 * np.abs(scaled[shown])
        colors = _colors_of(scaled[shown])
        for key, axes, shift in self._glass_views(subject):
            extent = self._layout[f"{key}/extent_mm"] + shift[[0, 0, 1, 1]]
            light = self._layout[f"{key}/light"]
            panel.imshow(light, "gray", vmin=-3, vmax=1.2, origin="lower", extent=tuple(extent))
            x, y, _ = (places @ axes.T + shift).T
            panel.scatter(x, y, sizes, colors, edgecolors=BLACK, linewidths=0.2)
        left, right, bottom, top = extent  # of the last view, which is from the back
        panel.text(left, bottom, "L", size=6, color=GREY)
        panel.text(right - 10, bottom, "R", size=6, color=GREY)
        panel.set(xticks=[], yticks=[], xlim=(0, right), ylim=(bottom - 2, top + 14))
        panel.spines[:].set_visible(False)

    def _cortex(self, panel: Axes, subject: str, electrodes: pd.DataFrame, scaled: Array) -> None:
        if subject not in self._kernels:  # they are large, so only the last subject's are kept
            points_mm = self._layout[f"{subject}/points_mm"]
            places_mm = electrodes[_PLACE].to_numpy(np.float32)
            self._kernels = {subject: _gaussian_kernels(points_mm, places_mm)}
        light = self._layout[f"{subject}/light"]
        field = self._kernels[subject] @ np.nan_to_num(scaled).astype(np.float32)
        image = _colors_of(np.clip(field.reshape(light.shape), -1, 1))
        image[..., :3] *= 0.4 + 0.6 * np.nan_to_num(light)[..., None]
        image[np.isnan(light)] = (1, 1, 1, 0)  # clear beyond the cortex
        extent = self._layout[f"{subject}/extent_mm"]
        panel.imshow((255 * image).astype(np.uint8), origin="lower", extent=tuple(extent))
        panel.set(xticks=[], yticks=[], xlim=extent[:2], ylim=extent[2:])
        panel.spines[:].set_visible(False)


def _colors_of(scaled: Array) -> Array:
    """RGBA, for values from −1 to 1."""
    return np.asarray(COLORS((scaled + 1) / 2))


def _gaussian_kernels(points_mm: Array, places_mm: Array) -> Array:
    """Pixels × electrodes, from the point of the cortex that each pixel shows."""
    pixels_mm = np.nan_to_num(points_mm.reshape(-1, 3))
    squared_distances = (
        (pixels_mm**2).sum(axis=1)[:, None]
        - 2 * pixels_mm @ places_mm.T
        + (places_mm**2).sum(axis=1)
    )
    exponents = -0.5 * np.minimum(squared_distances / _KERNEL_MM**2, 60)
    return np.asarray(np.nan_to_num(np.exp(exponents)))


def _bars(panel: Axes, values: pd.Series, scaled: Array) -> None:
    """A bar for each channel, where there are no positions to draw them at."""
    panel.bar(range(len(values)), values.fillna(0), color=_colors_of(np.nan_to_num(scaled)))
    step = math.ceil(len(values) / _MOST_NAMES)
    panel.set_xticks(range(0, len(values), step), values.index[::step], rotation=90, size=5)
    panel.axhline(0, color=GREY, linewidth=0.5)
    panel.tick_params(labelsize=5)


def add_scale(figure: Figure, panels: Any) -> None:
    bar = figure.colorbar(
        ScalarMappable(Normalize(-1, 1), COLORS),
        ax=panels,
        location="bottom",
        shrink=0.4,
        aspect=25,
        pad=0.02,
        ticks=[-1, 0, 1],
    )
    bar.set_label("Activation / the map's largest")


def subject_panels(subjects: list[str]) -> tuple[Figure, list[Axes]]:
    columns = min(4, len(subjects))
    rows = math.ceil(len(subjects) / columns)
    figure = new_figure(rows * (1.6 if columns > 2 else 2.6) + 0.3)
    panels = [figure.add_subplot(rows, columns, number + 1) for number in range(len(subjects))]
    for panel, subject in zip(panels, subjects, strict=True):
        panel.set_title(subject)
    return figure, panels
