"""Phase-dependent coding."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import OBJECT_COLORS, coding, phase_axis
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
figure, panels = panel_grid(2, 2, 5.2)
errors = job.table("error_information")
freqs = job.settings(Frequencies)
for (upper, lower), freq_hz in zip(panels.T, (freqs.fast_hz, freqs.slow_hz), strict=True):
    coding(upper, job.everything(), "main", freq_hz, f"{freq_hz:g} Hz")
    if errors.empty:
        say_empty(lower, "No informative site has error trials")
        continue
    at_frequency = errors[errors["freq_hz"] == freq_hz]
    for (number, trials), bins in at_frequency.groupby(["object", "trials"]):
        mean, sem = bins["information_percent"], bins["information_sem_percent"]
        line_with_band(
            lower,
            bins["phase_rad"],
            mean,
            mean - sem,
            mean + sem,
            OBJECT_COLORS[number],
            linestyle="-" if trials == "correct" else "--",
            label=f"Object {number}, {trials.replace('_', ' ')}",
        )
    phase_axis(lower.xaxis, f"{freq_hz:g} Hz phase")
    lower.set_ylabel("Explained variance (%)")
if len(errors):
    figure.legend(*panels[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
