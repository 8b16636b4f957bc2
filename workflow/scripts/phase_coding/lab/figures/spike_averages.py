"""One recording's spike-triggered averages."""

from rhythmlab.job import current_job
from rhythmlab.report.style import LIGHT_GREY, save_figure
from rhythmlab.settings import Example
from rhythmlab.studies.phase_coding.lab.panels.units import of_example, unit_panels

job = current_job()
units = of_example(
    job.table("units").dropna(subset="p"),
    job.settings(Example).example,
    "no unit with enough spikes and an LFP",
    job,
)
labels = "Time from the spike (ms)", f"LFP ({', '.join(units['lfp_unit'].unique())})"
figure, to_draw = unit_panels(units, job.table("spike_averages"), labels)
for panel, _, rows, color in to_draw:
    panel.axvline(0, color=LIGHT_GREY, linewidth=0.6, zorder=0)
    panel.plot(1e3 * rows["lag_s"], rows["lfp"], color=color, linewidth=0.8)
save_figure(figure, job)
