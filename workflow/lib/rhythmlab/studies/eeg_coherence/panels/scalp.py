"""Derivations and pairs drawn on the head."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from rhythmlab.arrays import Analysis, Array
from rhythmlab.report.head import draw_head
from rhythmlab.report.style import BLACK, LIGHT_GREY


class Scalp:
    def __init__(self, layout: Analysis) -> None:
        self._positions = {name: np.array(place) for name, place in layout["positions"].items()}

    def background(self, panel: Axes, *, named: bool = False) -> None:
        draw_head(panel)
        for name, (x, y) in self._positions.items():
            if named:
                panel.plot(x, y, "o", color="white", mec=BLACK, mew=0.5, ms=14, zorder=4)
                panel.text(x, y, name, ha="center", va="center", fontsize=6, zorder=5)
            else:
                panel.plot(x, y, "o", color=BLACK, ms=1.5, zorder=2)

    def derivation(self, panel: Axes, name: str, **line: Any) -> None:
        """A line between its electrodes, if their places are known."""
        ends = self._ends(name)
        if ends is None:
            return
        # One that skips the midline electrode bends around it.
        skips_midline = ends[0, 0] * ends[-1, 0] < -0.1
        bend = 0.35 * np.sign(ends[0, 1]) if skips_midline else 0.0
        self._arc(panel, ends[0], ends[-1], bend, **line)

    def pairs(self, panel: Axes, pairs: pd.DataFrame, colors: Any, width: float) -> None:
        """An arc between the middles of each pair's derivations, with a colour for each pair."""
        self.background(panel)
        for name in pd.unique(pairs[["first", "second"]].to_numpy().ravel()):
            self.derivation(panel, name, color=LIGHT_GREY, linewidth=0.8, zorder=1)
        for pair, color in zip(pairs.itertuples(), colors, strict=True):
            first = self._ends(pair.first)
            second = self._ends(pair.second)
            if first is None or second is None:
                continue
            start = first.mean(axis=0)
            end = second.mean(axis=0)
            # Bending away from the middle keeps a wide pair clear of the narrow one inside it.
            bend = 0.22 if start[1] + end[1] > -0.01 else -0.22
            dashes = (0, (1.2, 0.8)) if pair.shares_electrode else "-"
            self._arc(
                panel, start, end, bend, color=color, linewidth=width, linestyle=dashes, zorder=3
            )
            panel.plot(*np.array([start, end]).T, "o", color=color, ms=1.7 * width, mew=0, zorder=3)

    def _ends(self, derivation: str) -> Array | None:
        """Its electrodes × (x, y), or None if the place of one is unknown."""
        names = derivation.split("-")
        known = all(name in self._positions for name in names)
        return np.array([self._positions[name] for name in names]) if known else None

    @staticmethod
    def _arc(panel: Axes, start: Array, end: Array, bend: float, **line: Any) -> None:
        left, right = sorted([tuple(start), tuple(end)])
        curve = f"arc3,rad={-bend}"
        panel.add_artist(
            FancyArrowPatch(
                left,
                right,
                arrowstyle="-",
                connectionstyle=curve,
                capstyle="butt",
                shrinkA=0,
                shrinkB=0,
                **line,
            )
        )
