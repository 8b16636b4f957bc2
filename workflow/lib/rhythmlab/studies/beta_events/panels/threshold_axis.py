"""An x axis of thresholds."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from rhythmlab.report.style import GREY, log_axis


def threshold_axis(panel: Axes, levels: pd.Series, in_use: float) -> None:
    octaves = np.arange(np.floor(np.log2(levels.min())), np.ceil(np.log2(levels.max())) + 1)
    log_axis(panel.xaxis, 2**octaves)
    panel.axvline(in_use, color=GREY, linestyle="--", linewidth=0.7)
    panel.set_xlabel("Threshold (× median)")
