"""Behaviour, firing rates and LFP power."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import box_with_dots, line_with_band, mean_with_sem
from rhythmlab.report.style import BLACK, GREY, letter_panels, new_figure, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.time_panels import time_axis, time_frequency
from rhythmlab.studies.phase_coding.params import Objects

job = current_job()
figure = new_figure(4.6)
upper, lower = figure.subfigures(2, 1, squeeze=False).flat
panels = [*upper.subplots(1, 3, width_ratios=[1, 2.6, 2.6]), *lower.subplots(1, 2)]
letter_panels(panels)
behaviour, rates, evoked, power = map(job.table, ("behaviour", "rates", "evoked", "power"))

if behaviour.empty:
    say_empty(panels[0], "No\noutcomes")
else:
    box_with_dots(panels[0], 0, behaviour["correct_percent"], BLACK)
    panels[0].axhline(
        behaviour["chance_percent"].iloc[0], color=GREY, linestyle="--", linewidth=0.7
    )
    panels[0].set(
        ylabel="Correct (%)", ylim=(0, 103), xlim=(-0.6, 0.7), xticks=[], xlabel="Sessions"
    )
if rates.empty:
    say_empty(panels[1], "No spikes")
else:
    mean_with_sem(panels[1], rates[rates["object"] == 1], "time_s", "rate_hz")
    panels[1].set_ylabel("Firing rate (Hz)")
    time_axis(panels[1], job.settings(Objects))
unit = evoked["lfp_unit"].iloc[0] if len(evoked) else ""
if evoked.empty:
    say_empty(panels[2], "No site has its own LFP")
else:
    mean, sem = evoked["lfp"], evoked["lfp_sem"]
    line_with_band(panels[2], evoked["time_s"], mean, mean - sem, mean + sem, linewidth=0.8)
    panels[2].set_ylabel(f"Evoked potential ({unit})")
    time_axis(panels[2], job.settings(Objects))
for panel, state in zip(panels[3:], ("kept", "removed"), strict=True):
    time_frequency(
        panel,
        power[power["evoked"] == state],
        "power_times_freq",
        f"Power × frequency ({unit}²)",
        job.settings(Objects),
    )
    panel.set_title(f"Evoked potential {state}")
save_figure(figure, job)
