"""Coherence of the LFP with the EMG."""

import numpy as np

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.statistics import format_number
from rhythmlab.report.style import GREY, panel_grid, save_figure
from rhythmlab.studies.emg_coherence.panels.example_rows import example_conditions
from rhythmlab.studies.emg_coherence.params import Shown

_MOST_CONDITIONS = 5


job = current_job()
conditions = example_conditions(job.table("coherence"), job.table("peaks"), job.settings(Shown))
conditions = conditions[:_MOST_CONDITIONS]
figure, panels = panel_grid(3, len(conditions), 5.0, sharex=True, sharey="row")
for (magnitude, phase, gain), (spectrum, peak, color) in zip(panels.T, conditions, strict=True):
    freqs_hz = spectrum["freq_hz"]
    interval = (spectrum["magnitude_ci_low"], spectrum["magnitude_ci_high"])
    line_with_band(magnitude, freqs_hz, spectrum["magnitude"], *interval, color)
    magnitude.axhline(peak["significance_level"], color=GREY, linestyle="--", linewidth=0.7)
    if peak["has_peak"]:
        magnitude.plot(peak["freq_hz"], 1.08 * peak["magnitude_ci_high"], "v", color=color)
    magnitude.set_title(f"{peak['recording']}: {peak['condition']}")

    significant = spectrum["magnitude"] > spectrum["significance_level"]
    angle = spectrum["phase_rad"].where(significant)
    angle = angle.mask(angle.diff().abs() > np.pi)  # no line across a wrap
    margin = 1.96 * spectrum["phase_sd_rad"]
    line_with_band(phase, freqs_hz, angle, angle - margin, angle + margin, color)
    phase.axhline(0, color=GREY, linewidth=0.5)
    if not np.isnan(peak["delay_s"]):
        delay = format_number(1000 * peak["delay_s"], ".1f")
        phase.set_title(f"LFP delay {delay} ± {1000 * peak['delay_sd_s']:.1f} ms", fontsize=7)
    gain.plot(freqs_hz, spectrum["transfer_gain"].where(significant), color=color)
    gain.set(xlabel="Frequency (Hz)", xlim=(0, freqs_hz.max()))
panels[0, 0].set(ylabel="Magnitude |C|", ylim=(0, None))
panels[1, 0].set_yticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
panels[1, 0].set(ylabel="Phase (rad)", ylim=(-3.4, 3.4))
panels[2, 0].set(ylabel=f"Gain ({peak['lfp_unit']}/{peak['emg_unit']})", ylim=(0, None))
save_figure(figure, job)
