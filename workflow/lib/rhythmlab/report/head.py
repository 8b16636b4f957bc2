"""A flat drawing of the head, seen from above with the nose up."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from rhythmlab.report.style import GREY


def draw_head(panel: Axes) -> None:
    """At the scale of `io.scalp_positions`."""
    angle = np.linspace(0, 2 * np.pi, 200)
    outline: dict[str, Any] = {"color": GREY, "linewidth": 0.7}
    panel.plot(np.cos(angle), np.sin(angle), **outline)
    panel.plot([-0.12, 0, 0.12], [0.993, 1.12, 0.993], **outline)
    for side, letter in ((-1, "L"), (1, "R")):
        panel.plot(side * (0.99 + 0.08 * np.sin(angle / 2)), 0.15 * np.cos(angle / 2), **outline)
        panel.text(side * 0.92, -0.85, letter, ha="center", color=GREY)
    panel.set(xlim=(-1.12, 1.12), ylim=(-1.05, 1.15), aspect="equal", xticks=[], yticks=[])
    panel.spines[:].set_visible(False)
