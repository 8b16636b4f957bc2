"""Spike-LFP synchrony."""

from rhythmlab.job import current_job
from rhythmlab.report import style
from rhythmlab.report.plots import mean_with_sem
from rhythmlab.report.statistics import rows_by_name
from rhythmlab.studies.phase_coding.panels import phase_panels
from rhythmlab.studies.phase_coding.panels.time_panels import frequency_axis, time_frequency
from rhythmlab.studies.phase_coding.params import Frequencies, Objects

job = current_job()
figure = style.new_figure(4.7)
upper, lower = figure.subfigures(2, 1, squeeze=False).flat
course, spectrum = upper.subplots(1, 2, width_ratios=[1.6, 1])
panels = lower.subplots(1, 4)
style.letter_panels([course, spectrum, *panels])
windows = job.table("synchrony").query("distance == 'near' and evoked == 'removed'")
time_frequency(
    course, windows, "significant_percent", "Synchronised pairs (%)", job.settings(Objects), vmin=0
)

pairs = job.table("pair_synchrony").query("period == 'trial'")
if pairs.empty:
    style.say_empty(spectrum, phase_panels.NO_SITES)
else:
    for distance, at_distance in pairs.groupby("distance", sort=False):
        color = style.BLACK if distance == "near" else style.ORANGE
        mean_with_sem(spectrum, at_distance, "freq_hz", "ppc", color, label=distance)
    spectrum.axhline(0, color=style.GREY, linewidth=0.5)
    frequency_axis(spectrum.xaxis, pairs["freq_hz"])
    spectrum.set_ylabel("Pairwise phase consistency")
    spectrum.legend(title="Electrode")

statistics = rows_by_name(job.bundle("synchrony")["statistics"])
freqs = job.settings(Frequencies)
for (left, right), name, freq_hz in zip(
    panels.reshape(2, 2), ("fast", "slow"), freqs.key_hz()[::-1], strict=True
):
    preferred = job.table("preferred_phases").query("freq_hz == @freq_hz")
    rates = job.table("rate_modulation").query("freq_hz == @freq_hz")
    prefix = f"synchrony.{name}.near"
    phase_panels.histogram(
        left,
        preferred,
        statistics.get(f"{prefix}.preferred_phase_rad"),
        f"Preferred {freq_hz:g} Hz phase",
    )
    phase_panels.profile(right, rates, freq_hz, "Firing rate")
    phase_panels.depth_title(right, statistics.get(f"{prefix}.modulation_percent"))
    for panel in (left, right):  # four panels leave little room
        panel.set_xlabel(panel.get_xlabel().replace(" phase", "\nphase", 1))
style.save_figure(figure, job)
