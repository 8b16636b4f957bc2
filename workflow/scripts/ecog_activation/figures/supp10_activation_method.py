"""How activation is measured."""

import numpy as np
import pandas as pd

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.plots import box_with_dots
from rhythmlab.report.statistics import format_number
from rhythmlab.studies.ecog_activation.panels.canvas import Canvas, add_scale
from rhythmlab.studies.ecog_activation.params import Bands
from rhythmlab.units import shown_scale, shown_unit, squared

job = current_job()
saved = job.bundle("example")
if "about" not in saved:
    style.stop_with_empty_figure("The example run has too few trials", job)
about = saved["about"]
epochs = saved["epochs"]
bands = job.settings(Bands).bands
scale = shown_scale(about["unit"])
unit = shown_unit(about["unit"])
figure = style.new_figure(4.4)
upper, lower = figure.subfigures(2, 1, height_ratios=[1, 1.6], squeeze=False).flat
trace = upper.subplots()
spectra, powers, brain = lower.subplots(1, 3, width_ratios=[1.2, 0.8, 1.3])
style.letter_panels([trace, spectra, powers, brain])

times_s, signal = saved["trace"]
trace.plot(times_s, scale * signal, color=style.BLACK, linewidth=0.4)
trace.set(
    xlabel="Time (s)",
    ylabel=f"Signal ({unit})",
    xlim=(times_s[0], times_s[-1]),
    title=f"{about['recording']}: {about['electrode']}",
)
highest_band_hz = max(high_hz for _, high_hz in bands.values())
top_hz = min(saved["spectra"].shape[1] - 1, int(1.5 * highest_band_hz))
freqs_hz = np.arange(1, top_hz + 1)
epoch_s = np.ptp(about["window_s"])
states = ((about["cue"], False, style.VERMILLION), ("rest", True, style.GREY))
for position, (name, is_rest, color) in enumerate(states):
    of_state = epochs[epochs["is_rest"] == is_rest]
    for start_s in of_state["start_s"][of_state["start_s"] < times_s[-1]]:
        trace.axvspan(start_s, start_s + epoch_s, color=color, alpha=0.25, linewidth=0)
    spectra.plot(freqs_hz, scale**2 * saved["spectra"][position, freqs_hz], color=color, label=name)
    box_with_dots(powers, position, of_state["power"], color)
for band_hz in bands.values():
    spectra.axvspan(*band_hz, color="0.92", linewidth=0, zorder=0)
style.log_axis(spectra.yaxis)
spectra.set(xlabel="Frequency (Hz)", ylabel=f"Power ({squared(unit)}/Hz)", xlim=(0, top_hz))
spectra.legend()

values = pd.Series(saved["activation"], saved["electrodes"])
powers.set_xticks([0, 1], [about["cue"], "rest"])
powers.set(
    ylabel=f"Power in {about['band']} / mean",
    xlim=(-0.5, 1.6),
    title=f"A = {format_number(values[about['electrode']], '.2f')}",
)
canvas = Canvas(job.bundle("layout"))
canvas.draw(brain, about["subject"], values)
canvas.ring(brain, about["subject"], [about["electrode"]])
add_scale(figure, brain)
style.save_figure(figure, job)
