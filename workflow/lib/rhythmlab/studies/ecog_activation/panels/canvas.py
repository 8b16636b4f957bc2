"""Draw a value per electrode: on the cortex, in a glass brain, on the scalp, or by channel."""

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
    def __init__(self, layout: Analysis) -> None:
        self._layout = layout
        self.electrodes = self._layout["electrodes"]
        self.drawn_on: dict[str, str] = self._layout["drawn_on"]
        self._kernels: dict[str, Array] = {}

    def draw(self, panel: Axes, subject: str, values: pd.Series | None = None) -> None:
        """`values` is indexed by electrode. With none, only the background is drawn."""
        own, drawn_on = self._own(subject), self.drawn_on.get(subject, "channels")
        shown = pd.Series(np.nan, own.index) if values is None else values.reindex(own.index)
        top = shown.abs().max()
        scaled = (shown / (top or 1)).to_numpy()
        if drawn_on == "channels":
            panel.bar(
                range(len(own)), shown.fillna(0), color=COLORS((np.nan_to_num(scaled) + 1) / 2)
            )
            step = -(-len(own) // _MOST_NAMES)
            panel.set_xticks(range(0, len(own), step), own.index[::step], rotation=90, size=5)
            panel.axhline(0, color=GREY, linewidth=0.5)
            panel.tick_params(labelsize=5)
            return
        if drawn_on == "scalp":
            scalp_map(
                panel, own[_PLACE[:2]].to_numpy(), scaled, ScalarMappable(Normalize(-1, 1), COLORS)
            )
        elif drawn_on == GLASS:
            self._glass(panel, subject, own, scaled)
        else:
            self._cortex(panel, subject, own, scaled)
        if drawn_on != GLASS:
            self.mark(
                panel,
                subject,
                own.index[own["reason"] == ""],
                marker=".",
                ms=1.6,
                mew=0,
                color=BLACK,
            )
        if values is not None:
            panel.text(0.02, 0.98, f"{top:.2f}", va="top", size=6.5, transform=panel.transAxes)

    def mark(self, panel: Axes, subject: str, electrodes: Any, **marker: Any) -> None:
        own, drawn_on = self._own(subject), self.drawn_on.get(subject, "channels")
        places = own.loc[list(electrodes), _PLACE].to_numpy()
        if drawn_on == "channels":
            places = np.column_stack(
                [own.index.get_indexer(list(electrodes)), np.zeros(len(places))]
            )
        elif drawn_on == GLASS:
            places = np.concatenate(
                [places @ axes.T + shift for _, axes, shift in self._glass_views(subject)]
            )
        elif drawn_on != "scalp":
            # Where the electrodes are, and not where their kernels touch the cortex.
            given = own.loc[list(electrodes), ["x_mm", "y_mm", "z_mm"]].to_numpy()
            places = np.where(np.isnan(places), np.nan, given) @ self._layout[f"{subject}/axes"].T
        panel.plot(places[:, 0], places[:, 1], linestyle="", **marker)

    def ring(self, panel: Axes, subject: str, electrodes: Any) -> None:
        self.mark(panel, subject, electrodes, marker="o", ms=7, mfc="none", mec=BLACK, mew=0.8)

    def _own(self, subject: str) -> pd.DataFrame:
        return self.electrodes[self.electrodes["subject"] == subject].set_index("electrode")

    def _glass_views(self, subject: str) -> Iterator[tuple[str, Array, Array]]:
        """Each view's key, its axes, and the shift that sets it beside the one before."""
        right_mm = 0.0
        for key in (f"{subject}/{name}" for name in GLASS_VIEWS):
            left, right = self._layout[f"{key}/extent_mm"][:2]
            yield key, self._layout[f"{key}/axes"], np.array([right_mm - left, 0, 0])
            right_mm += right - left + 4

    def _glass(self, panel: Axes, subject: str, own: pd.DataFrame, scaled: Array) -> None:
        shown = [row for row in np.argsort(np.abs(scaled)) if np.isfinite(scaled[row])]
        for key, axes, shift in self._glass_views(subject):
            extent = self._layout[f"{key}/extent_mm"] + shift[[0, 0, 1, 1]]
            panel.imshow(
                self._layout[f"{key}/light"],
                "gray",
                vmin=-3,
                vmax=1.2,
                origin="lower",
                extent=tuple(extent),
            )
            x, y, _ = (own[_PLACE].to_numpy()[shown] @ axes.T + shift).T
            sizes, colors = 4 + 14 * np.abs(scaled[shown]), COLORS((scaled[shown] + 1) / 2)
            panel.scatter(x, y, sizes, colors, edgecolors=BLACK, linewidths=0.2)
        for x, letter in ((extent[0], "L"), (extent[1] - 10, "R")):
            panel.text(x, extent[2], letter, size=6, color=GREY)
        panel.set(xticks=[], yticks=[], xlim=(0, extent[1]), ylim=(extent[2] - 2, extent[3] + 14))
        panel.spines[:].set_visible(False)

    def _cortex(self, panel: Axes, subject: str, own: pd.DataFrame, scaled: Array) -> None:
        points, light = (self._layout[f"{subject}/{name}"] for name in ("points_mm", "light"))
        if subject not in self._kernels:
            flat, places = np.nan_to_num(points.reshape(-1, 3)), own[_PLACE].to_numpy(np.float32)
            squared = (flat**2).sum(axis=1)[:, None] - 2 * flat @ places.T + (places**2).sum(axis=1)
            self._kernels = {
                subject: np.nan_to_num(np.exp(-0.5 * np.minimum(squared / _KERNEL_MM**2, 60)))
            }
        field = (self._kernels[subject] @ np.nan_to_num(scaled).astype(np.float32)).reshape(
            light.shape
        )
        image = COLORS((np.clip(field, -1, 1) + 1) / 2)
        image[..., :3] *= 0.4 + 0.6 * np.nan_to_num(light)[..., None]
        image[np.isnan(light)] = (1, 1, 1, 0)
        extent = self._layout[f"{subject}/extent_mm"]
        panel.imshow((255 * image).astype(np.uint8), origin="lower", extent=tuple(extent))
        panel.set(xticks=[], yticks=[], xlim=extent[:2], ylim=extent[2:])
        panel.spines[:].set_visible(False)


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
    rows = -(-len(subjects) // columns)
    figure = new_figure(rows * (1.6 if columns > 2 else 2.6) + 0.3)
    panels = [figure.add_subplot(rows, columns, number + 1) for number in range(len(subjects))]
    for panel, subject in zip(panels, subjects, strict=True):
        panel.set_title(subject)
    return figure, panels
