"""Power spectra."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import log_axis, panel_grid, save_figure
from rhythmlab.studies.emg_coherence.panels.example_rows import example_conditions
from rhythmlab.studies.emg_coherence.params import Shown
from rhythmlab.units import squared

job = current_job()
figure, panels = panel_grid(1, 2, 2.8)
conditions = example_conditions(job.table("coherence"), job.table("peaks"), job.settings(Shown))
titles = {"emg": "EMG envelope", "lfp": "LFP"}
for panel, (role, title) in zip(panels.flat, titles.items(), strict=True):
    for spectrum, peak, color in conditions:
        power = spectrum[f"{role}_power_per_hz"]
        low = spectrum[f"{role}_power_ci_low"]
        high = spectrum[f"{role}_power_ci_high"]
        label = f"{peak['condition']} ({peak['n_epochs']} epochs)"
        line_with_band(panel, spectrum["freq_hz"], power, low, high, color, label=label)
        if peak["has_peak"]:
            panel.plot(peak["freq_hz"], 1.35 * peak[f"{role}_power_ci_high"], "v", color=color)
    log_axis(panel.yaxis)
    panel.margins(x=0)
    panel.set(
        title=f"{peak['recording']}: {title}",
        xlabel="Frequency (Hz)",
        ylabel=f"Power ({squared(peak[f'{role}_unit'])}/Hz)",
    )
panels[0, 0].legend(loc="upper right")
save_figure(figure, job)
