"""Behaviour, firing rates and LFP power."""

from rhythmlab.job import current_job
from rhythmlab.report.plots import box_with_dots, line_with_band, mean_with_sem
from rhythmlab.report.style import BLACK, GREY, letter_panels, new_figure, save_figure, say_empty
from rhythmlab.studies.phase_coding.panels.time_panels import time_axis, time_frequency
from rhythmlab.studies.phase_coding.params import Objects
from rhythmlab.units import squared

job = current_job()
figure = new_figure(4.6)
upper, lower = figure.subfigures(2, 1, squeeze=False).flat
behaviour_panel, rate_panel, evoked_panel = upper.subplots(1, 3, width_ratios=[1, 2.6, 2.6])
power_panels = lower.subplots(1, 2)
letter_panels([behaviour_panel, rate_panel, evoked_panel, *power_panels])
timeline = job.settings(Objects)

behaviour = job.table("behaviour")
if behaviour.empty:
    say_empty(behaviour_panel, "No\noutcomes")
else:
    box_with_dots(behaviour_panel, 0, behaviour["correct_percent"], BLACK)
    chance_percent = behaviour["chance_percent"].iloc[0]
    behaviour_panel.axhline(chance_percent, color=GREY, linestyle="--", linewidth=0.7)
    behaviour_panel.set(
        ylabel="Correct (%)", ylim=(0, 103), xlim=(-0.6, 0.7), xticks=[], xlabel="Sessions"
    )

rates = job.table("rates")
if rates.empty:
    say_empty(rate_panel, "No spikes")
else:
    mean_with_sem(rate_panel, rates[rates["object"] == 1], "time_s", "rate_hz")
    rate_panel.set_ylabel("Firing rate (Hz)")
    time_axis(rate_panel, timeline)

evoked = job.table("evoked")
unit = evoked["lfp_unit"].iloc[0] if len(evoked) else ""
if evoked.empty:
    say_empty(evoked_panel, "No site has its own LFP")
else:
    mean, sem = evoked["lfp"], evoked["lfp_sem"]
    line_with_band(evoked_panel, evoked["time_s"], mean, mean - sem, mean + sem, linewidth=0.8)
    evoked_panel.set_ylabel(f"Evoked potential ({unit})")
    time_axis(evoked_panel, timeline)

power = job.table("power")
for panel, state in zip(power_panels, ("kept", "removed"), strict=True):
    rows = power[power["evoked"] == state]
    time_frequency(
        panel, rows, "power_times_freq", f"Power × frequency ({squared(unit)})", timeline
    )
    panel.set_title(f"Evoked potential {state}")
save_figure(figure, job)
