"""Signal-to-noise ratio."""

from itertools import cycle

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.style import BLACK, GREY, new_figure, save_figure
from rhythmlab.studies.emg_coherence.panels.example_rows import condition_colors

job = current_job()
peaks = job.table("peaks")
figure = new_figure(3.2, width_in=4.6)
panel = figure.subplots()
magnitude = np.linspace(0, min(max(0.7, 1.1 * peaks["magnitude"].max()), 0.999), 200)
panel.plot(magnitude, magnitude / np.sqrt(1 - magnitude**2), color=BLACK, label="|C| / √(1 − |C|²)")
panel.plot(magnitude, magnitude, "--", color=GREY, linewidth=0.8, label="|C|")
colors = condition_colors(peaks)
for (condition, color), marker in zip(colors.items(), cycle("os^Dv"), strict=False):
    of_condition = peaks[peaks["condition"] == condition]
    panel.plot(
        of_condition["magnitude"],
        of_condition["snr"],
        marker,
        color=color,
        ms=4.5,
        mec="white",
        mew=0.3,
        label=condition,
    )
panel.set(
    xlabel="Coherence magnitude |C|", ylabel="Signal-to-noise ratio", xlim=(0, None), ylim=(0, None)
)
panel.legend(loc="upper left")
save_figure(figure, job)
