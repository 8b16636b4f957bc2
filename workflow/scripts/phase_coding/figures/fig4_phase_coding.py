"""Phase-dependent coding."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import line_with_band
from rhythmlab.report.style import panel_grid, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.phase_panels import OBJECT_COLORS, coding, phase_axis
from rhythmlab.studies.phase_coding.params import Frequencies

job = current_job()
figure, panels = panel_grid(2, 2, 5.2)
errors = job.table("error_information")
for (upper, lower), freq_hz in zip(panels.T, job.settings(Frequencies).key_hz()[::-1], strict=True):
    coding(upper, job.everything(), "main", freq_hz, f"{freq_hz:g} Hz")
    if errors.empty:
        say_empty(lower, "No informative site has error trials")
        continue
    for (number, trials), own in errors[errors["freq_hz"] == freq_hz].groupby(["object", "trials"]):
        mean, sem = own["information_percent"], own["information_sem_percent"]
        line = {
            "linestyle": "-" if trials == "correct" else "--",
            "label": f"Object {number}, {trials.replace('_', ' ')}",
        }
        line_with_band(
            lower, own["phase_rad"], mean, mean - sem, mean + sem, OBJECT_COLORS[number], **line
        )
    phase_axis(lower.xaxis, f"{freq_hz:g} Hz phase")
    lower.set_ylabel("Explained variance (%)")
if len(errors):
    figure.legend(*panels[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save_figure(figure, job)
